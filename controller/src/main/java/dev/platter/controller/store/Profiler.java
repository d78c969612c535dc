package dev.platter.controller.store;

import dev.platter.devices.io.DeviceFile;
import dev.platter.devices.profile.Profile;
import java.util.Collections;
import java.util.List;

/** Gives each device its profile, in order. It may read the devices, which have all passed their checks. */
@FunctionalInterface
public interface Profiler {
    List<Profile> profilesOf(List<DeviceFile> devices);

    /** The same profile for all. */
    static Profiler uniform(Profile profile) {
        return devices -> Collections.nCopies(devices.size(), profile);
    }
}
