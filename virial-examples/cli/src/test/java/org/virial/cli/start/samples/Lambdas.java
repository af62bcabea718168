package org.virial.cli.start.samples;

import java.io.Serializable;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.BiFunction;
import java.util.function.BinaryOperator;
import java.util.function.Consumer;
import java.util.function.DoubleSupplier;
import java.util.function.Function;
import java.util.function.IntFunction;
import java.util.function.IntToDoubleFunction;
import java.util.function.LongBinaryOperator;
import java.util.function.Predicate;
import java.util.function.Supplier;
import java.util.function.ToDoubleFunction;
import java.util.function.ToIntFunction;
import java.util.function.ToLongFunction;

/** Each kind of lambda and method reference, with each conversion of its values. */
@SuppressWarnings("UnnecessaryLambda")
public final class Lambdas implements Supplier<Map<String, Object>> {
    private final String own = "own";

    private interface Greeter {
        default Supplier<String> greeting() {
            return () -> "from " + name();
        }

        String name();
    }

    private record Hidden(long number) {
        private Supplier<Long> doubled() {
            return () -> 2 * number;
        }
    }

    @Override
    public Map<String, Object> get() {
        long wide = Long.parseLong("5000000000");
        double half = Double.parseDouble("0.5");
        byte small = Byte.parseByte("-3");
        List<String> list = new ArrayList<>();
        Consumer<String> adding = list::add;
        adding.accept("added");
        Supplier<String> serial = (Supplier<String> & Serializable) () -> "serial";

        Map<String, Object> found = new LinkedHashMap<>();
        found.put("captures", ((IntToDoubleFunction) i -> (double) wide + half * i + small).applyAsDouble(3));
        found.put("this", ((Supplier<String>) () -> own).get());
        found.put("default method", ((Greeter) () -> "greeter").greeting().get());
        found.put("nested", new Hidden(21).doubled().get());
        found.put(
                "constructor",
                ((Function<Integer, Hidden>) Hidden::new).apply(-7).number());
        found.put("array", ((IntFunction<int[]>) int[]::new).apply(4).length);
        found.put("unbound", ((BiFunction<String, Integer, Character>) String::charAt).apply("abc", 1));
        found.put("interface", ((Predicate<List<String>>) List::isEmpty).test(list));
        found.put("result dropped", list);
        found.put("int to double", ((IntToDoubleFunction) Math::sqrt).applyAsDouble(9));
        found.put("int result to double", ((DoubleSupplier) own::length).getAsDouble());
        found.put("Float to double", ((ToDoubleFunction<Float>) Math::sqrt).applyAsDouble(6.25f));
        found.put("Character to int", ((ToIntFunction<Character>) Math::incrementExact).applyAsInt('a'));
        found.put("generic result", ((ToLongFunction<Integer>) List.of(8, -9)::get).applyAsLong(1));
        found.put("two longs", ((LongBinaryOperator) Math::subtractExact).applyAsLong(wide, 1));
        found.put("boxes", ((BinaryOperator<Double>) Math::hypot).apply(3.0, 4.0));
        found.put("varargs", ((BiFunction<String, String, String>) String::formatted).apply("<%s>", "x"));
        found.put("serializable", serial.get() + (serial instanceof Serializable));
        found.put("one object", constant().equals(constant()));
        found.put("written out", !constant().getClass().isHidden());
        return found;
    }

    private static Supplier<String> constant() {
        return () -> "constant";
    }
}
