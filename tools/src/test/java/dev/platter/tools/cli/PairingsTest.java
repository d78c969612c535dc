package dev.platter.tools.cli;

import static dev.platter.tools.cli.Cli.piping;
import static dev.platter.tools.cli.Cli.platter;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.fasterxml.jackson.databind.JsonNode;
import dev.platter.api.Retrieval;
import dev.platter.controller.array.DiskArray;
import dev.platter.controller.coding.StoredBlock;
import dev.platter.controller.loop.LoopOptions;
import dev.platter.controller.loop.LoopThread;
import dev.platter.controller.namespace.StoredTitle;
import dev.platter.controller.plugin.Choice;
import dev.platter.controller.plugin.Planner;
import dev.platter.controller.plugin.Plugins;
import dev.platter.controller.streams.TitleReader;
import dev.platter.devices.WrongCallException;
import dev.platter.devices.io.Access;
import dev.platter.devices.testing.Images;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.nio.channels.Channels;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;

/** Every placement with every retrieval, on real bytes. A new strategy joins by being listed. */
class PairingsTest {
    private static final byte[] BYTES = Images.randomBytes(11 * 256 * 1024 + 777, 1);

    @TempDir
    static Path folder;

    /** Loaded once, since that would take most of the time of each of some hundred gets. */
    private static Plugins plugins;

    @BeforeAll
    static void loadPlugins() {
        plugins = Plugins.load(List.of(Path.of(System.getProperty("platter.home"), "plugins")));
    }

    @AfterAll
    static void closePlugins() {
        plugins.close();
    }

    static Stream<String> placements() {
        return Stream.concat(
                names("placements"),
                Stream.of(
                        "duplicate:copies=3:fill=outer",
                        "partial:centered=true",
                        "random-striping:r=5",
                        "full-striping:parity=true:outer-half=true",
                        "narrow-striping:parity=true"));
    }

    private static Stream<String> names(String kind) {
        return platter("strategy list --json")
                .json()
                .get(kind)
                .valueStream()
                .map(strategy -> strategy.get("name").asText());
    }

    @ParameterizedTest
    @MethodSource("placements")
    void aTitleComesBackUnderEveryRetrievalThatIsNotRefused(String placement) throws IOException {
        Path array = Files.createTempDirectory(folder, "array");
        platter("array create", array, "--images 6 --size 24MiB --block-size 256KiB --profile thesis")
                .succeeds();
        piping(BYTES, "put", array, "- --name film --placement " + placement).succeeds();

        try (DiskArray open = DiskArray.open(array, Access.READ_ONLY)) {
            StoredTitle title = open.titles().require("film");
            for (JsonNode retrieval :
                    platter("strategy list --json", array).json().get("retrievals")) {
                String name = retrieval.get("name").asText();
                Choice<Retrieval> choice = plugins.retrieval(name.replace("exact", "exact:seconds=0.05"));
                if (retrieval.has("refusal")) {
                    assertThatThrownBy(() -> choice.requireSupport(title.layout(), title.placement()))
                            .isInstanceOf(WrongCallException.class)
                            .hasMessageContaining(
                                    "'" + name + "' cannot serve titles placed by '" + placement + "': it ");
                } else {
                    choice.requireSupport(title.layout(), title.placement());
                    assertThat(Arrays.equals(read(open, title, choice), BYTES))
                            .as(name)
                            .isTrue();
                }
            }
        }
    }

    @Test
    void getRefusesARetrievalThatCannotServeTheTitle() throws IOException {
        Path array =
                Served.array(Files.createTempDirectory(folder, "refused"), "--images 3 --size 16MiB --profile flash");
        piping(BYTES, "put", array, "- --name film --placement random-striping").succeeds();

        platter("get", array, "film - --retrieval md-raid1")
                .fails(2, "'md-raid1' cannot serve titles placed by 'random-striping': it ");
    }

    /** As get does, but no fragment may turn out damaged. */
    private static byte[] read(DiskArray array, StoredTitle title, Choice<Retrieval> retrieval) throws IOException {
        ByteArrayOutputStream out = new ByteArrayOutputStream();
        List<StoredBlock> damaged = new CopyOnWriteArrayList<>();
        try (LoopThread thread = new LoopThread(
                array.newLoop(
                        new Planner(retrieval.text(), retrieval.create(1)),
                        LoopOptions.THESIS.withOverlap(true).withDamageListener(found -> damaged.add(found.block()))),
                _ -> {})) {
            TitleReader.copy(
                    array,
                    thread.loop().openLane(array.bulkBlocksPerPeriod()),
                    title,
                    array.blockBytes(),
                    Channels.newChannel(out),
                    _ -> {});
        }
        assertThat(damaged).as(retrieval.text()).isEmpty();
        return out.toByteArray();
    }

    @ParameterizedTest
    @CsvSource({"duplicate, lp-rounding", "duplicate:copies=3, lp-matching", "random-striping, lp-rounding"})
    void plansThatSplitAreReadAndVerified(String placement, String retrieval) throws IOException {
        Path array = Files.createTempDirectory(folder, "array");
        platter("array create", array, "--images 4 --size 64MiB --block-size 2MiB --profile thesis")
                .succeeds();
        piping(Images.randomBytes(40 << 20, 1), "put", array, "- --name film --placement " + placement)
                .succeeds();
        JsonNode result = platter(
                        "replay --workload saturated --streams 9 --periods 5 --json --retrieval " + retrieval
                                + " --array",
                        array)
                .json()
                .at("/results/0");

        assertThat(result.get("splitReads").asInt()).isPositive();
        assertThat(result.get("badReads").asInt()).isZero();
        assertThat(result.get("bytesVerified").asLong()).isEqualTo(45 * (2L << 20));
    }
}
