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

    /** It is null in the same case. */
    private final @Nullable Kind kind;

    /** What failed, for a program that must tell failures apart. Later releases may add more. */
    public enum Kind {
        /** The request cannot be met as it stands: an input is missing, has the wrong unit, or contradicts another. */
        INVALID_REQUEST,
        /**
         * A file is missing, damaged or could not be read. If an {@link java.io.IOException} is among the causes, a retry may
         * succeed. This never becomes a row of a catalogue.
         */
        UNREADABLE_FILE,
        /** One cloud cannot be measured, as when it has no mass or no line data. In a catalogue, the cloud keeps a row with the reason. */
        UNMEASURABLE_CLOUD
    }

    /** A refusal with the message that its user will read. */
    public VirialException(String message) {
        this(Kind.INVALID_REQUEST, Message.of(message));
    }

    /** A refusal that another failure led to. */
    public VirialException(String message, Throwable cause) {
        this(message);
        initCause(cause);
    }

    private VirialException(Kind kind, Message message) {
        super(message.toString());
        this.kind = kind;
        this.message = message;
    }

    /** A refusal whose message joins text, remedies and other messages, as {@link Message#of} does. */
    public static VirialException of(Object... parts) {
        return new VirialException(Kind.INVALID_REQUEST, Message.of(parts));
    }

    /** This refusal with words before and after its message, and with its remedies kept. */
    public VirialException within(String before, Object... after) {
        VirialException outer = new VirialException(kind(), Message.of(before, message(), Message.of(after)));
        outer.initCause(this);
        return outer;
    }

    /** This refusal as one of another kind, with the same message, cause and stack trace. */
    public VirialException as(Kind other) {
        VirialException same = new VirialException(other, message());
        same.initCause(getCause());
        same.setStackTrace(getStackTrace());
        return same;
    }

    /** What failed. */
    public Kind kind() {
        return kind != null ? kind : Kind.INVALID_REQUEST;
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
