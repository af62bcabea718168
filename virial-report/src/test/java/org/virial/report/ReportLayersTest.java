package org.virial.report;

import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.classes;
import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.noClasses;

import com.tngtech.archunit.base.DescribedPredicate;
import com.tngtech.archunit.core.domain.JavaClass;
import com.tngtech.archunit.core.domain.JavaClasses;
import com.tngtech.archunit.core.importer.ClassFileImporter;
import com.tngtech.archunit.core.importer.ImportOption;
import java.util.Arrays;
import java.util.Set;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

class ReportLayersTest {
    private static final String ROOT = "org.virial.report";
    private static final String[] LAYERS = Stream.of("read", "table", "draw", "page")
            .map(name -> ROOT + "." + name)
            .toArray(String[]::new);

    /** The root's small values, which any layer may use. */
    private static final Set<Class<?>> VALUES = Set.of(
            Chart.Colour.class,
            Chart.Stroke.class,
            Figure.Format.class,
            Figure.Units.class,
            DelimitedTable.class,
            DelimitedTable.Row.class);

    private static final JavaClasses REPORT = new ClassFileImporter()
            .withImportOption(new ImportOption.DoNotIncludeTests())
            .importPackages(ROOT);

    @Test
    void eachPackageImportsOnlyThoseBeforeIt() {
        classes()
                .that()
                .resideOutsideOfPackage(ROOT)
                .should()
                .resideInAnyPackage(LAYERS)
                .check(REPORT);
        for (int layer = 0; layer < LAYERS.length - 1; layer++) {
            noClasses()
                    .that()
                    .resideInAPackage(LAYERS[layer])
                    .should()
                    .dependOnClassesThat()
                    .resideInAnyPackage(Arrays.copyOfRange(LAYERS, layer + 1, LAYERS.length))
                    .check(REPORT);
        }
    }

    @Test
    void theRootStandsOnTop() {
        noClasses()
                .that()
                .resideInAnyPackage(LAYERS)
                .should()
                .dependOnClassesThat(DescribedPredicate.describe(
                        "are the root's own classes",
                        (JavaClass other) -> other.getPackageName().equals(ROOT) && !VALUES.contains(other.reflect())))
                .check(REPORT);
    }
}
