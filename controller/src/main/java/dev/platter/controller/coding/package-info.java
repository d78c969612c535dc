/** Blocks and their fragments: checksums, parity, and the ranges that a plan reads. */
@NullMarked
package dev.platter.controller.coding;

import org.jspecify.annotations.NullMarked;
