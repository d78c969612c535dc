/** Optimal retrieval for small batches, to judge the other retrievals by. The JAR bundles ojAlgo (MIT licence). */
@NullMarked
package dev.platter.strategies.exact;

import org.jspecify.annotations.NullMarked;
