package org.virial.diagnostic;

import java.util.Optional;
import java.util.function.Function;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * Input that cannot give a meaningful number. The message names the input, its value and the remedy. Where the remedy is
 * a method, that follows in brackets, as in "lower the minimum line coverage (VirialAnalysis.Builder.minimumCoverage)".
 */
public final class VirialException extends RuntimeException {
    private static final long serialVersionUID = 1L;

    private static final Pattern METHOD = Pattern.compile(
            " \\(((?:FitsField|SpectralCube|VirialAnalysis|Gas|OutputFolder|Dendrogram|Study|Map2D|Report)(?:\\.\\w+)+(?:\\([\\w, ]+\\))?)\\)");

    /**
     * A message for people who do not write Java.
     *
     * @param names gives what stands in place of a method, such as a command's option; if empty, the brackets go
     */
    public static String reword(String message, Function<String, Optional<String>> names) {
        return METHOD.matcher(message)
                .replaceAll(method -> Matcher.quoteReplacement(names.apply(method.group(1))
                        .map(name -> " (" + name + ")")
                        .orElse("")));
    }

    /** A refusal with the message that its user will read. */
    public VirialException(String message) {
        super(message);
    }

    /** A refusal that another failure led to. */
    public VirialException(String message, Throwable cause) {
        super(message, cause);
    }

    @Override
    public String getMessage() {
        return String.valueOf(super.getMessage());
    }
}
