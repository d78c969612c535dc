package dev.platter.controller.array;

import dev.platter.api.DiskRoom;
import dev.platter.controller.catalog.DiskUse;
import dev.platter.controller.disks.Member;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;

/** What each disk holds, and what it should: its share goes by its room times its speed. One that takes no fragments has neither. */
@SuppressWarnings("ArrayRecordComponent")
public record Shares(double[] heldBytes, double[] shareBytes) {
    public static Shares of(DiskArray array) {
        List<DiskRoom> rooms = array.rooms(array.blockBytes(), 1, Member::isLive);
        List<DiskUse> use = array.catalog().disks().use();
        double[] heldBytes = IntStream.range(0, rooms.size())
                .mapToDouble(disk -> rooms.get(disk).live() ? use.get(disk).usedBytes() : 0)
                .toArray();
        return new Shares(heldBytes, shares(rooms, Arrays.stream(heldBytes).sum()));
    }

    /** Shares in proportion, where a disk that would overflow is full and the rest share what remains. */
    private static double[] shares(List<DiskRoom> rooms, double totalBytes) {
        double[] shares = new double[rooms.size()];
        List<Integer> fastestFirst = IntStream.range(0, rooms.size())
                .filter(disk -> rooms.get(disk).live())
                .boxed()
                .sorted(Comparator.comparingDouble(disk -> -rooms.get(disk).blocksPerSecond()))
                .toList();
        IntToDoubleFunction weight =
                disk -> rooms.get(disk).capacityBytes() * rooms.get(disk).blocksPerSecond();
        double restWeight =
                fastestFirst.stream().mapToDouble(weight::applyAsDouble).sum();
        double restBytes = totalBytes;
        for (int disk : fastestFirst) {
            shares[disk] = Math.min(
                    (double) rooms.get(disk).capacityBytes(), restBytes * weight.applyAsDouble(disk) / restWeight);
            restBytes -= shares[disk];
            restWeight -= weight.applyAsDouble(disk);
        }
        return shares;
    }
}
