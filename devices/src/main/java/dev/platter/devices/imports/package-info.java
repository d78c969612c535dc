/** Makes profiles from other tools' measurements, and says what those cannot tell. */
@NullMarked
package dev.platter.devices.imports;

import org.jspecify.annotations.NullMarked;
