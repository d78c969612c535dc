/** The one thread that owns every change, and the order in which a change reaches the catalog and the disks' journals. */
@NullMarked
package dev.platter.controller.commit;

import org.jspecify.annotations.NullMarked;
