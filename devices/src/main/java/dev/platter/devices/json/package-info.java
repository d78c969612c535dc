/** JSON trees, and reading their fields with errors that name them. */
@NullMarked
package dev.platter.devices.json;

import org.jspecify.annotations.NullMarked;
