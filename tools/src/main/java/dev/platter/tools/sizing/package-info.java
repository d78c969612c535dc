/** Sizes a server before it exists: the papers' bounds, and the search for the streams, disks and blocks that fit. */
@NullMarked
package dev.platter.tools.sizing;

import org.jspecify.annotations.NullMarked;
