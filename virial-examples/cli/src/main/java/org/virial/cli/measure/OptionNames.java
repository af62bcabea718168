package org.virial.cli.measure;

import java.lang.reflect.Field;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import org.virial.cli.option.About;
import org.virial.diagnostic.Message;
import org.virial.diagnostic.Remedy;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** Puts the command's options in place of the methods that the library's messages name. */
public final class OptionNames {
    private OptionNames() {}

    /** A message with options as its remedies. */
    public static String in(Message message) {
        return message.naming(OptionNames::of);
    }

    /** The options that declare a remedy. One command's message may name an option of another. */
    static Optional<String> of(Remedy remedy) {
        return Stream.of(MeasuringCommand.class, AnalyzeCommand.class, SurveyCommand.class, ProfileCommand.class)
                .flatMap(OptionNames::optionsOf)
                .filter(option ->
                        List.of(option.getAnnotation(About.class).mends()).contains(remedy))
                .map(option -> (option.getAnnotation(Option.class).names()[0] + " "
                                + option.getAnnotation(About.class).withValue())
                        .strip())
                .reduce((first, second) -> first + ", " + second);
    }

    /** To read the declarations is much quicker than to build picocli's model of each command. */
    private static Stream<Field> optionsOf(Class<?> owner) {
        return Arrays.stream(owner.getDeclaredFields())
                .flatMap(
                        field -> field.isAnnotationPresent(Mixin.class) ? optionsOf(field.getType()) : Stream.of(field))
                .filter(field -> field.isAnnotationPresent(About.class));
    }
}
