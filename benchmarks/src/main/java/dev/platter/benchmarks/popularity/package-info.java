/** The papers on news and video on demand, and the placement that joins their ideas. */
@NullMarked
package dev.platter.benchmarks.popularity;

import org.jspecify.annotations.NullMarked;
