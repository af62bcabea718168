package org.virial;

import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.classes;
import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.noClasses;
import static org.assertj.core.api.Assertions.assertThat;

import com.tngtech.archunit.core.domain.JavaClass;
import com.tngtech.archunit.core.domain.JavaClasses;
import com.tngtech.archunit.core.importer.ClassFileImporter;
import com.tngtech.archunit.core.importer.ImportOption;
import com.tngtech.archunit.library.GeneralCodingRules;
import java.lang.reflect.Modifier;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collection;
import java.util.Collections;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.virial.decompose.NonlocalDecomposer;
import org.virial.map.ObservedMaps;
import org.virial.support.Parallel;
import org.virial.unit.Unit;

class ArchitectureTest {
    private static final String[] LAYERS = Stream.of(
                    "diagnostic",
                    "support",
                    "numeric",
                    "numeric.fft",
                    "numeric.solve",
                    "unit",
                    "map",
                    "repair",
                    "line.fit",
                    "line.moments",
                    "line",
                    "volume",
                    "segment",
                    "envelope",
                    "envelope.abel",
                    "envelope.nonlocal",
                    "decompose",
                    "estimator",
                    "check",
                    "analysis",
                    "uncertainty")
            .map(name -> "org.virial." + name)
            .toArray(String[]::new);
    private static final JavaClasses CORE = new ClassFileImporter()
            .withImportOption(new ImportOption.DoNotIncludeTests())
            .importPackages("org.virial");

    @Test
    void eachPackageImportsOnlyThoseAboveIt() {
        classes().should().resideInAnyPackage(LAYERS).check(CORE);
        for (int layer = 0; layer < LAYERS.length - 1; layer++) {
            noClasses()
                    .that()
                    .resideInAPackage(LAYERS[layer])
                    // It hands its arrays on to be repaired.
                    .and()
                    .doNotBelongToAnyOf(ObservedMaps.Builder.class)
                    .should()
                    .dependOnClassesThat()
                    .resideInAnyPackage(Arrays.copyOfRange(LAYERS, layer + 1, LAYERS.length))
                    .check(CORE);
        }
    }

    @Test
    void theCoreIsPure() {
        noClasses()
                .should()
                .dependOnClassesThat()
                .resideInAnyPackage("java.nio.file..", "java.net..", "java.awt..", "nom.tam..")
                .check(CORE);
        GeneralCodingRules.NO_CLASSES_SHOULD_ACCESS_STANDARD_STREAMS.check(CORE);
    }

    @Test
    void noStaticFieldCanChange() throws IllegalAccessException {
        for (JavaClass type : CORE) {
            assertThat(mutableStatics(type.reflect())).isEmpty();
        }
    }

    @Test
    void thatRuleFindsEachKindOfMutableField() throws IllegalAccessException {
        assertThat(mutableStatics(Samples.class))
                .containsExactlyInAnyOrder(
                        "Samples.count",
                        "Samples.LIST",
                        "Samples.TABLE",
                        "Samples.COUNTER",
                        "Samples.LOCAL",
                        "Samples.CACHING");
    }

    @SuppressWarnings({"unused", "MutablePublicArray"})
    private static final class Samples {
        static int count;
        static final List<String> LIST = new ArrayList<>();
        static final double[] TABLE = {1};
        static final AtomicInteger COUNTER = new AtomicInteger();
        static final ThreadLocal<String> LOCAL = new ThreadLocal<>();
        static final List<Object> CACHING = List.of(NonlocalDecomposer.withDefaults());
        static final List<Object> FINE = List.of("text", Unit.KELVIN);
        private static final double[] OWN_TABLE = {1};
    }

    /** A private array counts as a table of constants. The limit on threads belongs to one call, and is removed when that ends. */
    private static List<String> mutableStatics(Class<?> type) throws IllegalAccessException {
        List<String> found = new ArrayList<>();
        for (java.lang.reflect.Field field : type.getDeclaredFields()) {
            if (Modifier.isStatic(field.getModifiers())
                    && !field.getName().contains("$")
                    && !(type == Parallel.class && field.getType() == ThreadLocal.class)) {
                field.setAccessible(true);
                if (!holdsImmutable(field, null, Collections.newSetFromMap(new IdentityHashMap<>()))) {
                    found.add(type.getSimpleName() + "." + field.getName());
                }
            }
        }
        return found;
    }

    private static boolean holdsImmutable(java.lang.reflect.Field field, Object owner, Set<Object> seen)
            throws IllegalAccessException {
        return Modifier.isFinal(field.getModifiers())
                && (field.getType().isArray()
                        ? Modifier.isPrivate(field.getModifiers())
                        : isImmutable(field.get(owner), seen));
    }

    private static boolean isImmutable(Object value, Set<Object> seen) throws IllegalAccessException {
        if (value == null || !seen.add(value)) {
            return true;
        }
        String name = value.getClass().getName();
        if (name.matches("java\\.util\\.(ImmutableCollections|Collections\\$Unmodifiable|Optional$).*")) {
            for (Object part : value instanceof Map<?, ?> map
                    ? map.values()
                    : value instanceof Optional<?> one ? one.stream().toList() : (Collection<?>) value) {
                if (!isImmutable(part, seen)) {
                    return false;
                }
            }
            return true;
        }
        if (!name.startsWith("org.virial.")) {
            return name.matches(
                    "java\\.lang\\.(String|Integer|Long|Double|Boolean|Character)|java\\.math\\..*|java\\.util\\.regex\\.Pattern");
        }
        for (java.lang.reflect.Field field : value.getClass().getDeclaredFields()) {
            field.setAccessible(true);
            if (!Modifier.isStatic(field.getModifiers()) && !holdsImmutable(field, value, seen)) {
                return false;
            }
        }
        return true;
    }
}
