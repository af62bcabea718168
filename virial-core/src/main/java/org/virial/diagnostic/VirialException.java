package org.virial.diagnostic;

import java.util.Optional;
import java.util.function.Function;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * Input that cannot give a meaningful number. The message names the input, its value and the remedy. Where the remedy is
 * a method, that follows in brackets, as <i>(VirialAnalysis.Builder.minimumCoverage)</i> does, and
 * {@link #message()} holds it as a {@link Remedy}.
 */
public final class VirialException extends RuntimeException {
    private static final long serialVersionUID = 1L;

    /** It is null only in an exception that an earlier release serialised. */
    private final @Nullable Message message;

    /** A refusal with the message that its user will read. */
    public VirialException(String message) {
        super(message);
        this.message = Message.of(message);
    }

    /** A refusal that another failure led to. */
    public VirialException(String message, Throwable cause) {
        super(message, cause);
        this.message = Message.of(message);
    }

    private VirialException(Message message) {
        super(message.toString());
        this.message = message;
    }

    /** A refusal whose message joins text, remedies and other messages, as {@link Message#of} does. */
    public static VirialException of(Object... parts) {
        return new VirialException(Message.of(parts));
    }

    /** This refusal with words before and after its message, and with its remedies kept. */
    public VirialException within(String before, Object... after) {
        VirialException outer = of(before, message(), Message.of(after));
        outer.initCause(this);
        return outer;
    }

    /** The message with its remedies. */
    public Message message() {
        return message != null ? message : Message.of(getMessage());
    }

    @Override
    public String getMessage() {
        return String.valueOf(super.getMessage());
    }

    /**
     * Replaces whatever looks like a Java method in brackets.
     *
     * @param names gives what stands in place of a method; if it gives nothing, the brackets go
     * @deprecated This guesses from the text. Use {@link Message#naming} on {@link #message()}.
     */
    @Deprecated(since = "0.3.0")
    public static String reword(String message, Function<String, Optional<String>> names) {
        return Pattern.compile(
                        " \\(((?:[A-Z]\\w+\\.)+(?!(?:fits?|fz|gz|reg|crtf|e?csv|vot|txt)\\))[a-z]\\w*(?:\\([\\w, ]+\\))?)\\)")
                .matcher(message)
                .replaceAll(method -> Matcher.quoteReplacement(names.apply(method.group(1))
                        .map(name -> " (" + name + ")")
                        .orElse("")));
    }
}
