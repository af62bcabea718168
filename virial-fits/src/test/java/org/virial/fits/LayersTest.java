package org.virial.fits;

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

class LayersTest {
    private static final String ROOT = "org.virial.fits";
    private static final String[] LAYERS = Stream.of(
                    "file", "image", "sky", "region", "cube", "grid", "meaning", "field", "cloud", "table", "write")
            .map(name -> ROOT + "." + name)
            .toArray(String[]::new);

    /** The root's small values, which any layer may use. */
    private static final Set<Class<?>> VALUES = Set.of(
            Angle.class,
            CloudList.class,
            CloudList.Row.class,
            DispersionKind.class,
            FitsSource.class,
            CloudList.Ellipse.class,
            CloudList.Outline.class,
            CloudList.OnMap.class,
            SkyPoint.class,
            SpectralCube.class,
            Study.Progress.class,
            TableColumn.class,
            TableColumn.Type.class,
            Version.class);

    private static final JavaClasses FITS = new ClassFileImporter()
            .withImportOption(new ImportOption.DoNotIncludeTests())
            .importPackages(ROOT);

    @Test
    void eachPackageImportsOnlyThoseBeforeIt() {
        classes()
                .that()
                .resideOutsideOfPackage(ROOT)
                .should()
                .resideInAnyPackage(LAYERS)
                .check(FITS);
        for (int layer = 0; layer < LAYERS.length - 1; layer++) {
            noClasses()
                    .that()
                    .resideInAPackage(LAYERS[layer])
                    .should()
                    .dependOnClassesThat()
                    .resideInAnyPackage(Arrays.copyOfRange(LAYERS, layer + 1, LAYERS.length))
                    .check(FITS);
        }
    }

    @Test
    void theRootStandsOnTop() {
        noClasses()
                .that()
                .resideInAnyPackage(LAYERS)
                .should()
                .dependOnClassesThat(DescribedPredicate.describe(
                        "are the root's readers and writers",
                        (JavaClass other) -> other.getPackageName().equals(ROOT) && !VALUES.contains(other.reflect())))
                .check(FITS);
    }
}
