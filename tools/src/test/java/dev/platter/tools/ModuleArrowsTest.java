package dev.platter.tools;

import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.classes;
import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.noClasses;
import static com.tngtech.archunit.library.Architectures.layeredArchitecture;
import static com.tngtech.archunit.library.dependencies.SlicesRuleDefinition.slices;

import com.tngtech.archunit.core.domain.JavaClasses;
import com.tngtech.archunit.core.importer.ClassFileImporter;
import org.junit.jupiter.api.Test;

class ModuleArrowsTest {
    private static final JavaClasses PLATTER = new ClassFileImporter()
            .withImportOption(location -> !location.contains("/test-classes/") && !location.contains("-tests.jar"))
            .importPackages("dev.platter");

    @Test
    void arrowsPointOneWay() {
        layeredArchitecture()
                .consideringOnlyDependenciesInLayers()
                .layer("api")
                .definedBy("dev.platter.api..")
                .layer("strategies")
                .definedBy("dev.platter.strategies..")
                .layer("devices")
                .definedBy("dev.platter.devices..")
                .layer("controller")
                .definedBy("dev.platter.controller..")
                .layer("tools")
                .definedBy("dev.platter.tools..")
                .whereLayer("api")
                .mayNotAccessAnyLayer()
                .whereLayer("devices")
                .mayNotAccessAnyLayer()
                .whereLayer("strategies")
                .mayOnlyAccessLayers("api")
                .whereLayer("controller")
                .mayOnlyAccessLayers("api", "devices")
                .whereLayer("tools")
                .mayOnlyAccessLayers("api", "devices", "controller")
                .check(PLATTER);
    }

    @Test
    void theApiNeedsTheJdkAlone() {
        classes()
                .that()
                .resideInAPackage("dev.platter.api..")
                .should()
                .onlyDependOnClassesThat()
                .resideInAnyPackage("dev.platter.api..", "java..", "org.jspecify..")
                .check(PLATTER);
    }

    @Test
    void familiesDoNotSeeEachOther() {
        slices().matching("dev.platter.strategies.(*)..")
                .should()
                .notDependOnEachOther()
                .check(PLATTER);
    }

    @Test
    void packagesHaveNoCycles() {
        slices().matching("dev.platter.(**)").should().beFreeOfCycles().check(PLATTER);
    }

    @Test
    void nativeCallsStayInOnePackage() {
        noClasses()
                .that()
                .resideOutsideOfPackage("dev.platter.devices.io")
                .should()
                .dependOnClassesThat()
                .haveFullyQualifiedName("java.lang.foreign.Linker")
                .check(PLATTER);
    }
}
