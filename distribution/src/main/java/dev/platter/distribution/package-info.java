/** Makes the files of a package that come from the commands themselves. */
@NullMarked
package dev.platter.distribution;

import org.jspecify.annotations.NullMarked;
