package dev.platter.controller.coding;

import dev.platter.devices.Segments;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.Comparator;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeSet;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/**
 * Checks the reads of one part of a block, remembers what was wrong, and chooses what to read next. With checksums by
 * piece, each piece is taken from wherever it is sound. Without, whole fragments are tried in every combination.
 */
public final class Verifier {
    private final BlockPart part;
    private final StoredBlock block;
    private final Map<Slot, BitSet> wrongPieces = new HashMap<>(0);
    private final List<List<Slot>> wrongChoices = new ArrayList<>(0);

    public Verifier(BlockPart part) {
        this.part = part;
        this.block = part.block();
    }

    /** Tells whether the spans in the buffer were sound. If so, it now starts with the part's bytes. */
    public boolean accepts(List<Span> spans, Segments buffer) {
        if (!checksPieces()) {
            Coding.decode(part, spans, buffer);
            boolean sound = part.isWhole() && Coding.matches(block, buffer);
            if (!sound) {
                wrongChoices.add(spans.stream().map(Span::slot).toList());
            }
            return sound;
        }
        boolean sound = true;
        for (Span span : spans) {
            BitSet wrong = block.sums().wrongPieces(span.slot().fragment(), span.fromByte(), part.in(buffer, span));
            if (!wrong.isEmpty()) {
                wrongPieces.computeIfAbsent(span.slot(), _ -> new BitSet()).or(wrong);
                sound = false;
            }
        }
        if (sound) {
            Coding.decode(part, spans, buffer);
        }
        return sound;
    }

    /** A read from these slots that avoids all that has been found wrong. */
    public Optional<List<Span>> nextChoice(List<Slot> usable) {
        if (!checksPieces()) {
            return Coding.choices(block.need(), usable)
                    .filter(choice -> !wrongChoices.contains(choice))
                    .findFirst()
                    .map(part::spansOf);
        }
        List<Slot> soundestFirst = usable.stream()
                .sorted(Comparator.comparingInt(
                        slot -> wrongPieces.getOrDefault(slot, new BitSet(0)).cardinality()))
                .toList();
        int pieceBytes = block.sums().pieceBytes();
        int endByte = part.fragmentFromByte() + part.rangeBytes();
        Map<Slot, Span> growing = new LinkedHashMap<>();
        List<Span> spans = new ArrayList<>();
        for (int atByte = part.fragmentFromByte(); atByte < endByte; atByte += pieceBytes) {
            List<Slot> sources = sourcesOf(atByte / pieceBytes, soundestFirst);
            if (sources.isEmpty()) {
                return Optional.empty();
            }
            for (Slot slot : sources) {
                Span last = growing.get(slot);
                boolean continues = last != null && last.toByte() == atByte;
                if (last != null && !continues) {
                    spans.add(last);
                }
                growing.put(
                        slot,
                        new Span(
                                slot,
                                last != null && continues ? last.fromByte() : atByte,
                                Math.min(endByte, atByte + pieceBytes)));
            }
        }
        spans.addAll(growing.values());
        return Optional.of(spans);
    }

    /** The disks that gave wrong bytes. With one checksum a block, those are all that took part in a wrong read. */
    public Set<Integer> suspectDisks() {
        return Stream.concat(
                        wrongPieces.keySet().stream(), wrongChoices.stream().flatMap(List::stream))
                .map(Slot::disk)
                .collect(Collectors.toCollection(TreeSet::new));
    }

    public boolean hasFoundWrongBytes() {
        return !wrongPieces.isEmpty() || !wrongChoices.isEmpty();
    }

    private boolean checksPieces() {
        return block.hasPieceSums() || (!part.isWhole() && block.sums().pieceBytes() > 0);
    }

    /** Nothing if too few have the piece. */
    private List<Slot> sourcesOf(int piece, List<Slot> slots) {
        List<Slot> sound = slots.stream()
                .filter(slot -> !wrongPieces.getOrDefault(slot, new BitSet(0)).get(piece))
                .toList();
        return part.homeAmong(sound)
                .map(List::of)
                .orElse(sound.size() < block.need() ? List.of() : sound.subList(0, block.need()));
    }
}
