package org.virial.cli.option;

import java.lang.annotation.ElementType;
import java.lang.annotation.Retention;
import java.lang.annotation.RetentionPolicy;
import java.lang.annotation.Target;
import org.virial.diagnostic.Remedy;

/** What the help, the messages and a manifest must know of an option, beside what picocli knows. */
@Retention(RetentionPolicy.RUNTIME)
@Target(ElementType.FIELD)
public @interface About {
    Topic value();

    /** The remedies for which a message names this option, in place of a Java method. */
    Remedy[] mends() default {};

    /** The value that such a message gives the option, if only one value helps. */
    String withValue() default "";
}
