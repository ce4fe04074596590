package dev.kerf;

import static com.tngtech.archunit.base.DescribedPredicate.alwaysTrue;
import static com.tngtech.archunit.core.domain.properties.HasName.Predicates.nameMatching;
import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.classes;
import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.noClasses;
import static com.tngtech.archunit.library.dependencies.SlicesRuleDefinition.slices;
import static org.assertj.core.api.Assertions.assertThat;

import com.tngtech.archunit.core.domain.JavaClass;
import com.tngtech.archunit.core.domain.JavaClasses;
import com.tngtech.archunit.core.importer.ClassFileImporter;
import com.tngtech.archunit.library.GeneralCodingRules;
import java.io.IOException;
import java.io.InputStream;
import java.lang.module.ModuleDescriptor;
import java.net.URL;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.jspecify.annotations.NullMarked;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class ArchitectureTest {
    private static final List<String> ORDER = List.of(
            "machine", "gcode", "profile", "plan", "verify", "control", "drive", "run", "hal", "testkit", "config",
            "report", "preview", "grbl", "cli");

    /**
     * The packages inside one of {@link #ORDER}, of which each uses only those before it. They may use the public types
     * of the package that holds them.
     */
    private static final Map<String, List<String>> ROOMS = Map.ofEntries(
            Map.entry("machine", List.of("internal")),
            Map.entry(
                    "gcode",
                    internal(
                            "text",
                            "syntax",
                            "dialect",
                            "state",
                            "motion",
                            "fiveaxis",
                            "mcodes",
                            "offsets",
                            "cycles",
                            "lathe",
                            "block",
                            "restart",
                            "flow")),
            Map.entry("profile", List.of("internal")),
            Map.entry("control", List.of("internal")),
            Map.entry(
                    "plan",
                    internal("path", "span", "blend", "sync", "chord", "curve", "fit", "retime", "window", "play")),
            Map.entry(
                    "run",
                    List.of(
                            "meter",
                            "spindle",
                            "feed",
                            "internal.io",
                            "internal.loop",
                            "internal.cycle",
                            "internal.session")),
            Map.entry("verify", List.of("internal", "internal.track", "internal.finish", "internal.judge")),
            Map.entry("testkit", internal("generate")),
            Map.entry(
                    "config",
                    List.of(
                            "internal",
                            "internal.toml",
                            "internal.draft",
                            "internal.linuxcnc",
                            "internal.grbl",
                            "internal.fluidnc",
                            "internal.table")),
            Map.entry("report", List.of("internal", "internal.tally", "internal.render", "internal.live")),
            Map.entry("preview", internal("record", "html", "svg")),
            Map.entry("grbl", internal("wire", "protocol")),
            Map.entry("cli", List.of("io", "format", "option")));

    /**
     * The one exception to the rule against cycles: these stand beside the value types that users know, and call the rooms that use
     * those types.
     */
    private static final List<String> ENTRY_POINTS = List.of(
            "gcode.Interpreter",
            "gcode.Program",
            "gcode.Setup",
            "gcode.OffsetTables",
            "gcode.Fault",
            "gcode.TextDecoder",
            "plan.Planner",
            "verify.TrajectoryChecker",
            "verify.Verdict",
            "verify.Rules",
            "control.OpenLoop",
            "control.PoleSearch",
            "run.Session",
            "run.Execution",
            "run.ForceLoop",
            "run.StepRun",
            "run.Signals",
            "testkit.Generators",
            "config.MachineFile",
            "config.TraceFile",
            "report.Job",
            "report.LiveReport",
            "report.Summary",
            "preview.JobPreview",
            "preview.Recorder",
            "grbl.GrblServer",
            "grbl.StateFile");

    private static final JavaClasses KERF = new ClassFileImporter()
            .withImportOption(location -> !location.contains("/test-classes/"))
            .importPackages("dev.kerf");

    @Test
    void everyPackageHasItsPlaceAndIsNullMarked() {
        assertThat(KERF.stream().map(JavaClass::getPackageName).distinct())
                .containsExactlyInAnyOrderElementsOf(ORDER.stream()
                        .flatMap(name -> Stream.concat(Stream.of("dev.kerf." + name), rooms(name).stream()))
                        .toList());
        assertThat(KERF.stream().map(JavaClass::getPackage).distinct())
                .allMatch(found -> found.isAnnotatedWith(NullMarked.class));
    }

    @Test
    void aPackageUsesOnlyThoseBeforeIt() {
        for (int i = 1; i < ORDER.size(); i++) {
            noClasses()
                    .that()
                    .resideInAnyPackage(packages(ORDER.subList(0, i)))
                    .should()
                    .dependOnClassesThat()
                    .resideInAnyPackage(packages(ORDER.get(i)))
                    .check(KERF);
        }
    }

    @Test
    void packagesFormNoCycleButThroughAnEntryPoint() {
        slices().matching("dev.kerf.(**)")
                .should()
                .beFreeOfCycles()
                .ignoreDependency(
                        nameMatching("dev.kerf.(" + String.join("|", ENTRY_POINTS) + ")(\\$.*)?"), alwaysTrue())
                .check(KERF);
    }

    @Test
    void aRoomUsesOnlyThoseBeforeIt() {
        for (String name : ROOMS.keySet()) {
            List<String> rooms = rooms(name);
            for (int i = 1; i < rooms.size(); i++) {
                noClasses()
                        .that()
                        .resideInAnyPackage(rooms.subList(0, i).toArray(String[]::new))
                        .should()
                        .dependOnClassesThat()
                        .resideInAPackage(rooms.get(i))
                        .check(KERF);
            }
        }
    }

    /** The rest of {@code verify.internal} is shared on purpose, and so are the planner's {@code path} and {@code play}. */
    @ParameterizedTest
    @ValueSource(
            strings = {
                "gcode.internal",
                "plan.internal.span",
                "plan.internal.blend",
                "plan.internal.sync",
                "plan.internal.chord",
                "plan.internal.curve",
                "plan.internal.fit",
                "plan.internal.retime",
                "plan.internal.window",
                "verify.internal.track",
                "verify.internal.finish",
                "verify.internal.judge",
                "run.internal"
            })
    void theInsideOfAStageIsItsOwn(String inside) {
        noClasses()
                .that()
                .resideOutsideOfPackages(packages(inside.substring(0, inside.indexOf('.'))))
                .should()
                .dependOnClassesThat()
                .resideInAnyPackage(packages(inside))
                .check(KERF);
    }

    @Test
    void noModuleShowsItsUsersAnInternalPackage() throws IOException {
        List<String> modules = new ArrayList<>();
        for (URL file : Collections.list(getClass().getClassLoader().getResources("module-info.class"))) {
            try (InputStream bytes = file.openStream()) {
                ModuleDescriptor module = ModuleDescriptor.read(bytes);
                if (module.name().startsWith("dev.kerf.")) {
                    modules.add(module.name().substring("dev.kerf.".length()));
                    assertThat(module.exports())
                            .filteredOn(export -> export.source().contains(".internal"))
                            .allSatisfy(export -> assertThat(export.targets())
                                    .as("those who see %s", export.source())
                                    .isNotEmpty()
                                    .allMatch(target -> target.startsWith("dev.kerf.")));
                }
            }
        }
        assertThat(modules).containsExactlyInAnyOrder("planner", "executor", "testkit", "toolkit", "cli");
    }

    @Test
    void theCheckerSharesNoCodeWithThePlanner() {
        noClasses()
                .that()
                .resideInAnyPackage(packages("verify"))
                .should()
                .dependOnClassesThat()
                .resideInAnyPackage(packages("profile", "plan"))
                .check(KERF);
    }

    @Test
    void onlyTheCommandKnowsItsOptionsItsLoggerAndTheStandardStreams() {
        noClasses()
                .that()
                .resideOutsideOfPackage("dev.kerf.cli..")
                .should()
                .dependOnClassesThat()
                .resideInAnyPackage("picocli..", "ch.qos.logback..")
                .check(KERF);
        noClasses()
                .that()
                .resideOutsideOfPackages("dev.kerf.cli..", "dev.kerf.testkit")
                .should(GeneralCodingRules.ACCESS_STANDARD_STREAMS)
                .check(KERF);
    }

    @Test
    void theCommandsHelpersDoNotUseTheCommands() {
        noClasses()
                .that()
                .resideInAnyPackage(rooms("cli").toArray(String[]::new))
                .should()
                .dependOnClassesThat()
                .resideInAPackage("dev.kerf.cli")
                .check(KERF);
    }

    @Test
    void theCommandIsNoLibrary() {
        classes()
                .that()
                .resideInAPackage("dev.kerf.cli")
                .and()
                .areTopLevelClasses()
                .and()
                .arePublic()
                .should()
                .haveSimpleName("Main")
                .check(KERF);
    }

    private static List<String> internal(String... names) {
        return Arrays.stream(names).map(name -> "internal." + name).toList();
    }

    private static List<String> rooms(String name) {
        return ROOMS.getOrDefault(name, List.of()).stream()
                .map(room -> "dev.kerf." + name + "." + room)
                .toList();
    }

    private static String[] packages(List<String> names) {
        return packages(names.toArray(String[]::new));
    }

    private static String[] packages(String... names) {
        return Arrays.stream(names).map(name -> "dev.kerf." + name + "..").toArray(String[]::new);
    }
}
