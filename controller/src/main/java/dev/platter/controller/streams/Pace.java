package dev.platter.controller.streams;

/**
 * How all streams with deadlines are to read at the present load. The times are those for which their bytes play.
 *
 * @param readSeconds the usual length of a read
 * @param longestSeconds the length that the memory allows
 * @param noticeSeconds how long before it may run dry a stream asks for more
 * @param spareSeconds what a stream may still hold when it asks for more, although its client has enough
 * @param mostReadBytes a longer read would keep others waiting
 */
public record Pace(
        double readSeconds, double longestSeconds, double noticeSeconds, double spareSeconds, long mostReadBytes) {}
