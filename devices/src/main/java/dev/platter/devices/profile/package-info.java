/** What a disk's transfers and switches cost, and the files that record it. */
@NullMarked
package dev.platter.devices.profile;

import org.jspecify.annotations.NullMarked;
