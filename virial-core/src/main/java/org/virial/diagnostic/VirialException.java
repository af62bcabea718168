package org.virial.diagnostic;

/**
 * Input that cannot give a meaningful number. The message names the input, its value and the remedy. Where the remedy is
 * a method, that follows in brackets, as <i>(VirialAnalysis.Builder.minimumCoverage)</i> does, and
 * {@link #message()} holds it as a {@link Remedy}.
 */
public final class VirialException extends RuntimeException {
    private static final long serialVersionUID = 1L;

    private final Message message;
    private final Kind kind;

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
        UNMEASURABLE_CLOUD,
        /** The work does not fit in Java's heap or in its arrays. This never becomes a row, a caveat or an empty term, so no result depends on the heap. */
        TOO_LARGE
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
        return kind;
    }

    /** The message with its remedies. */
    public Message message() {
        return message;
    }

    @Override
    public String getMessage() {
        return String.valueOf(super.getMessage());
    }
}
