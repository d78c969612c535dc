/** The contract tests that any strategy inherits, and the seeded batches and arrays that they run on. */
@NullMarked
package dev.platter.testkit;

import org.jspecify.annotations.NullMarked;
