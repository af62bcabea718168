package org.virial.support;

import org.jspecify.annotations.Nullable;
import org.virial.diagnostic.Message;
import org.virial.diagnostic.VirialException;

/** Checks of arguments, which refuse by name. */
public final class Require {
    private Require() {}

    public static double positive(String name, double value) {
        if (!(value > 0 && Double.isFinite(value))) {
            throw refusal(name, value, "a finite number above zero");
        }
        return value;
    }

    public static double notNegative(String name, double value) {
        if (!(value >= 0 && Double.isFinite(value))) {
            throw refusal(name, value, "a finite number, zero or more");
        }
        return value;
    }

    public static double finite(String name, double value) {
        if (!Double.isFinite(value)) {
            throw refusal(name, value, "a finite number");
        }
        return value;
    }

    public static double between(String name, double value, double low, double high) {
        if (!(value >= low && value <= high)) {
            throw refusal(name, value, "a number from " + Text.number(low) + " to " + Text.number(high));
        }
        return value;
    }

    public static int count(String name, int value, int low, int high) {
        return (int) between(name, value, low, high);
    }

    public static int threads(int threads) {
        return count("The number of threads", threads, 1, 4096);
    }

    public static <T> T given(@Nullable T value, String refusal) {
        return given(value, Message.of(refusal));
    }

    private static VirialException refusal(String name, double value, String wanted) {
        return new VirialException(name + " is " + Text.number(value) + ". Give " + wanted + ".");
    }

    public static <T> T given(@Nullable T value, Message refusal) {
        if (value == null) {
            throw VirialException.of(refusal);
        }
        return value;
    }
}
