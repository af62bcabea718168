package org.virial.diagnostic;

import java.io.Serializable;

/**
 * A setting that would mend what a message complains of. A program that offers the setting in another way, such as by an option,
 * can put its own name for it into the {@link Message}.
 *
 * @param method the Java method that sets it, such as {@code VirialAnalysis.Builder.minimumCoverage}
 */
public record Remedy(String method) implements Serializable {
    @Override
    public String toString() {
        return method;
    }
}
