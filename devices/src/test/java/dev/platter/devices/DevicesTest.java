package dev.platter.devices;

import dev.platter.devices.io.Access;
import dev.platter.devices.io.DeviceFile;
import dev.platter.devices.io.Engine;
import dev.platter.devices.io.PreadDevice;
import dev.platter.devices.model.PacedDevice;
import dev.platter.devices.model.SimulatedDevice;
import dev.platter.devices.profile.BuiltInProfile;
import dev.platter.devices.profile.Profile;
import dev.platter.devices.testing.LoopDevice;
import java.nio.file.Path;
import org.junit.jupiter.api.Assumptions;
import org.junit.jupiter.api.Nested;

class DevicesTest {
    private static final Profile PROFILE =
            BuiltInProfile.THESIS.profile().fittedTo(DeviceContract.CAPACITY_BYTES, 0, DeviceContract.CAPACITY_BYTES);

    private static Device pread(Path path) {
        return new PreadDevice(DeviceFile.open(path, Access.EXCLUSIVE));
    }

    @Nested
    class PreadOnImage extends DeviceContract {
        @Override
        Device open(Path image) {
            return pread(image);
        }
    }

    @Nested
    class PreadOnSmallSectors extends DeviceContract {
        private LoopDevice loop;

        int sectorBytes() {
            return 512;
        }

        @Override
        Device open(Path image) {
            loop = LoopDevice.attach(image, sectorBytes());
            return pread(loop.path());
        }

        @Override
        void release() {
            if (loop != null) {
                loop.close();
            }
        }
    }

    @Nested
    class PreadOnLargeSectors extends PreadOnSmallSectors {
        @Override
        int sectorBytes() {
            return 4096;
        }
    }

    @Nested
    class Jnr extends DeviceContract {
        @Override
        Device open(Path image) {
            return new Engine(Engine.Kind.JNR, 1).on(DeviceFile.open(image, Access.EXCLUSIVE));
        }
    }

    @Nested
    class Uring extends DeviceContract {
        @Override
        Device open(Path image) {
            // Containers often block io_uring, even for CI.
            return Engine.auto(8, Assumptions::abort).on(DeviceFile.open(image, Access.EXCLUSIVE));
        }
    }

    @Nested
    class Threads extends DeviceContract {
        @Override
        Device open(Path image) {
            return Engine.THREADS.on(DeviceFile.open(image, Access.EXCLUSIVE));
        }
    }

    @Nested
    class PacedWithAQueue extends DeviceContract {
        @Override
        Device open(Path image) {
            return new PacedDevice(
                    Engine.THREADS.on(DeviceFile.open(image, Access.EXCLUSIVE)),
                    BuiltInProfile.MODERN.profile().fittedTo(CAPACITY_BYTES, 0, CAPACITY_BYTES),
                    Clock.virtual());
        }
    }

    @Nested
    class Paced extends DeviceContract {
        @Override
        Device open(Path image) {
            return new PacedDevice(pread(image), PROFILE, Clock.virtual());
        }
    }

    @Nested
    class Simulated extends DeviceContract {
        @Override
        Device open(Path image) {
            return new SimulatedDevice("simulated", PROFILE);
        }
    }
}
