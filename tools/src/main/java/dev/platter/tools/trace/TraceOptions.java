package dev.platter.tools.trace;

import dev.platter.devices.WrongCallException;
import org.jspecify.annotations.Nullable;

/**
 * How to read a trace.
 *
 * @param format null to detect it
 */
public record TraceOptions(@Nullable TraceFormat format, Columns columns, boolean skipBadLines) {

    public TraceOptions {
        if (format != null && !format.hasColumns() && !columns.isEmpty()) {
            throw new WrongCallException("The format " + format + " has no columns to map; leave out --columns.");
        }
    }
}
