package dev.platter.devices.profile;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import dev.platter.devices.Device;
import dev.platter.devices.PlatterException;
import dev.platter.devices.json.Json;
import dev.platter.devices.testing.Images;
import dev.platter.devices.units.Units;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.ValueSource;

class ProfileTest {
    private static final String CLEAN = """
            {"formatVersion": 1, "name": "café", "capacityBytes": 3000000, "switchSlopeMs": 5.5, "switchOffsetMs": 2,
             "zones": [{"startByte": 0, "endByte": 1000000, "bytesPerSecond": 2e8},
                       {"startByte": 1000000, "endByte": 3000000, "bytesPerSecond": 100000000}]}
            """;

    @TempDir
    Path folder;

    private Profile read(byte[] bytes) throws IOException {
        return ProfileJson.resolve(
                Files.write(folder.resolve("disk.json"), bytes).toString());
    }

    @Test
    void pricesATransferAcrossZones() throws IOException {
        assertThat(read(CLEAN.getBytes(UTF_8)).transferMillis(800_000, 500_000)).isCloseTo(1 + 3, within(1e-9));
    }

    @Test
    void theThesisDiskHasItsPrintedZonesAndMeanRate() {
        Profile thesis = BuiltInProfile.THESIS.profile();
        assertThat((double) thesis.zones().get(6).lengthBytes() / thesis.capacityBytes())
                .isCloseTo(0.036036, within(1e-6));
        double meanRate = thesis.zones().stream()
                        .mapToDouble(zone -> zone.bytesPerSecond() * zone.lengthBytes())
                        .sum()
                / thesis.capacityBytes();
        assertThat(meanRate / Units.MIB).isCloseTo(35.4, within(0.1));
    }

    @ParameterizedTest
    @EnumSource(BuiltInProfile.class)
    void builtInProfilesSurviveAFile(BuiltInProfile builtIn) throws IOException {
        assertThat(read(Json.pretty(ProfileJson.toJson(builtIn.profile())).getBytes(UTF_8)))
                .isEqualTo(builtIn.profile());
    }

    @ParameterizedTest
    @ValueSource(strings = {"UTF-8", "UTF-16LE", "UTF-16BE", "UTF-32LE", "UTF-32BE", "windows-1252"})
    void readsTheSameHoweverItWasSaved(String encoding) throws IOException {
        Profile clean = read(CLEAN.getBytes(UTF_8));
        String typed = CLEAN.replace("\n", "\r\n\r\n").replace("\"switchSlopeMs\": 5.5", "\"SwitchSlopeMS \": \"5.5\"");
        assertThat(read(typed.getBytes(encoding))).isEqualTo(clean);
        if (encoding.startsWith("UTF")) {
            assertThat(read(((char) 0xFEFF + typed).getBytes(encoding))).isEqualTo(clean);
        }
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            5.5                    | -1                     | switchSlopeMs must be a number from 0
            5.5                    | "5,5"                  | switchSlopeMs must be a number
            switchOffsetMs         | offset                 | switchOffsetMs is missing
            "startByte": 1000000   | "startByte": 1000001   | zones[1].startByte must be 1000000
            "endByte": 3000000     | "endByte": 2999999     | capacityBytes must be 2999999
            2e8                    | 200                    | zones[0].bytesPerSecond must be a number from 10000
            2e8                    | 1e999                  | zones[0].bytesPerSecond must be a number
            "formatVersion": 1     | "formatVersion": 2     | upgrade Platter
            2e8}                   | 2e8                    | not valid JSON at line 3
            """)
    void namesTheFieldThatIsWrong(String from, String to, String complaint) {
        assertThatThrownBy(() -> read(CLEAN.replace(from, to).getBytes(UTF_8)))
                .isInstanceOf(PlatterException.class)
                .hasMessageContaining(complaint);
    }

    @Test
    void refusesAHugeFile() {
        assertThatThrownBy(() -> ProfileJson.resolve(
                        Images.blank(folder.resolve("huge"), 1L << 40).toString()))
                .hasMessageContaining("limit");
    }

    @Test
    void aProfileFromBeforeQueuesKeepsItsDepthAndIsWrittenBackAsItWas() throws IOException {
        String calibration = """
                , "calibration": {"clock": "measured", "measuredAt": "2026-01-01T00:00:00Z",
                 "device": {"path": "/dev/sdb", "model": "", "serial": "", "sectorBytes": 512},
                 "engine": "io_uring", "queueDepth": 8, "blockBytes": 1048576, "minReads": 5, "maxReads": 40,
                 "switchSlopeMarginMs": 0.5, "switchOffsetMarginMs": 6.5,
                 "validation": {"sweeps": 15, "meanError": 0.025, "meanAbsoluteError": 0.061}, "unreadable": []}}
                """;

        Profile profile = read((CLEAN.substring(0, CLEAN.lastIndexOf('}')) + calibration).getBytes(UTF_8));

        assertThat(profile.queueLimit(Device.PROFILE_DEPTH).depth()).isEqualTo(8);
        assertThat(Json.compact(ProfileJson.toJson(profile)))
                .endsWith(calibration.replaceAll("\\s", ""))
                .doesNotContain("mechanics", "\"queue\"");
    }
}
