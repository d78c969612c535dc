package dev.platter.controller.store;

import java.util.Optional;

/** What an operator needs in order to pull the right disk. */
public record DiskName(int number, String path, Optional<String> model, Optional<String> serial) {
    /** Such as "2 (/dev/sdc, ST22000NM001E, serial ZX20A1B2)". */
    @Override
    public String toString() {
        return number + " (" + path + model.map(text -> ", " + text).orElse("")
                + serial.map(text -> ", serial " + text).orElse("") + ")";
    }
}
