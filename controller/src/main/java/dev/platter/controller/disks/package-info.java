/** Which disks make up an array: labelling, finding and asking them, always with a deadline. */
@NullMarked
package dev.platter.controller.disks;

import org.jspecify.annotations.NullMarked;
