package org.virial.fits.image;

import org.virial.diagnostic.VirialException;

/** The cause of a refusal whose file is no FITS image at all, and so may be an input of another kind. */
public final class NoImage extends Exception {
    private static final long serialVersionUID = 1L;

    private NoImage() {}

    static VirialException refusal(String message) {
        return new VirialException(message, new NoImage());
    }

    public static boolean caused(Throwable refusal) {
        return refusal instanceof NoImage || (refusal.getCause() != null && caused(refusal.getCause()));
    }
}
