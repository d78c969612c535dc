package dev.platter.controller.admission;

import dev.platter.controller.content.Content;
import dev.platter.controller.streams.ReadCuts;

/**
 * What a stream will read.
 *
 * @param kind as {@link BlockSamples} knows it
 * @param title its id
 */
public record Wish(String kind, long title, long sizeBytes, ReadCuts cuts, long bytesPerSecond) {
    Content content() {
        return new Content(title, sizeBytes, cuts.layout(), cuts.blockBytes(), cuts.pieceBytes());
    }
}
