package dev.platter.devices.model;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.platter.devices.Clock;
import dev.platter.devices.ClockKind;
import dev.platter.devices.Device;
import dev.platter.devices.Transfer;
import dev.platter.devices.profile.BuiltInProfile;
import dev.platter.devices.profile.Profile;
import dev.platter.devices.units.Units;
import java.lang.foreign.Arena;
import java.lang.foreign.MemorySegment;
import java.util.List;
import org.junit.jupiter.api.Test;

class PacedDeviceTest {
    private static final Profile THESIS = BuiltInProfile.THESIS.profile();

    private final Clock clock = Clock.virtual();

    /** Storage on which every transfer takes a fixed time of the test's clock. */
    private record Storage(Clock clock, long transferNanos) implements Device {
        @Override
        public String name() {
            return "storage";
        }

        @Override
        public long capacityBytes() {
            return THESIS.capacityBytes();
        }

        @Override
        public ClockKind clockKind() {
            return ClockKind.MEASURED;
        }

        @Override
        public long sweep(List<Transfer> transfers, Listener listener) {
            clock.waitUntil(clock.nowNanos() + transferNanos);
            listener.done(0, transferNanos, null);
            return transferNanos;
        }

        @Override
        public void sync() {}

        @Override
        public void close() {}
    }

    private static double sweepBothEdgesMillis(Device device) {
        MemorySegment block = Device.allocate(Arena.ofAuto(), Units.MIB);
        return device.sweep(
                        List.of(Transfer.read(0, block), Transfer.read(THESIS.capacityBytes() - Units.MIB, block)),
                        (_, _, _) -> {})
                / 1e6;
    }

    @Test
    void takesTheTimeOfTheThesisDisk() {
        PacedDevice paced = new PacedDevice(new Storage(clock, 5_000_000), THESIS, clock);
        assertThat(sweepBothEdgesMillis(paced)).isCloseTo(9.3 + 2 * 14.3 + 22 + 45.7, within(1e-3));
        assertThat(PacedDevice.lagWarning(List.of(paced))).isEmpty();
    }

    @Test
    void saysWhenTheStorageIsTooSlow() {
        PacedDevice paced = new PacedDevice(new Storage(clock, 105_600_000), THESIS, clock);
        assertThat(sweepBothEdgesMillis(paced)).isCloseTo(211.2, within(1e-3));
        assertThat(PacedDevice.lagWarning(List.of(paced)).orElseThrow())
                .contains("could not keep the pace", "100% longer");
    }
}
