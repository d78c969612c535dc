package dev.platter.tools.solve;

import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.platter.api.Batch;
import dev.platter.api.Disk;
import dev.platter.api.Fragment;
import dev.platter.api.Layout;
import dev.platter.api.Plan;
import dev.platter.api.Relaxation;
import dev.platter.api.Request;
import dev.platter.devices.json.Json;
import dev.platter.devices.json.JsonObject;
import dev.platter.devices.label.Superblock;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;

/** One batch in, and one plan out, each a line of JSON. */
public final class BatchJson {
    /** Room for a batch of 25,000 requests several times over. */
    public static final int MAX_LINE_CHARS = 16 << 20;

    private static final int MAX_REQUESTS = 200_000;
    private static final double MAX_MILLIS = 1e9;

    private BatchJson() {}

    public static Batch read(JsonObject json) {
        List<Disk> disks = json.objects("disks", 1, Superblock.MAX_DISKS).stream()
                .map(disk -> new Disk(
                        millis(disk, "switchSlopeMs"),
                        millis(disk, "switchOffsetMs"),
                        disk.has("loadMs") ? millis(disk, "loadMs") : 0,
                        bytes(disk, "headBytes")))
                .toList();
        List<Request> requests = new ArrayList<>();
        for (JsonObject request : json.objects("requests", 0, MAX_REQUESTS)) {
            List<Fragment> fragments = fragments(request, disks.size());
            int need = request.has("need") ? (int) request.integer("need", 1, fragments.size()) : 1;
            requests.add(new Request(requests.size(), requests.size(), 0, false, need, fragments));
        }
        return new Batch(disks, requests);
    }

    /** The layout that a request's title would have, to see whether a retrieval supports it. */
    public static Layout layoutOf(Request request, String pattern) {
        int fragments = request.fragments().size();
        return new Layout(request.need(), fragments, fragments, pattern);
    }

    public static ObjectNode write(Plan plan, long solveNanos) {
        ObjectNode json = Json.object()
                .put("periodMs", plan.periodMillis())
                .put("lowerBoundMs", Relaxation.solve(plan.batch()).lowerBoundMillis())
                .put("solveMicros", solveNanos / 1000);
        ArrayNode reads = json.putArray("reads");
        ArrayNode deferred = json.putArray("deferred");
        List<Request> requests = plan.batch().requests();
        for (int request = 0; request < requests.size(); request++) {
            List<Fragment> fragments = requests.get(request).fragments();
            for (int fragment = 0; fragment < fragments.size(); fragment++) {
                if (plan.fraction(request, fragment) > 0) {
                    reads.addObject()
                            .put("request", request)
                            .put("disk", fragments.get(fragment).disk())
                            .put("fraction", plan.fraction(request, fragment));
                }
            }
            if (plan.isDeferred(request)) {
                deferred.add(request);
            }
        }
        plan.remarks().forEach(json.putArray("remarks")::add);
        return json;
    }

    private static List<Fragment> fragments(JsonObject request, int diskCount) {
        List<Fragment> fragments = new ArrayList<>();
        BitSet taken = new BitSet();
        for (JsonObject fragment : request.objects("fragments", 1, Superblock.MAX_DISKS)) {
            int disk = (int) fragment.integer("disk", 0, diskCount - 1);
            if (taken.get(disk)) {
                throw fragment.invalid(
                        "disk", "repeats disk " + disk + ", and a block's fragments lie on different disks");
            }
            taken.set(disk);
            fragments.add(new Fragment(
                    disk,
                    bytes(fragment, "offsetBytes"),
                    bytes(fragment, "lengthBytes"),
                    millis(fragment, "transferMs")));
        }
        return fragments;
    }

    private static double millis(JsonObject json, String name) {
        return json.number(name, 0, MAX_MILLIS);
    }

    private static long bytes(JsonObject json, String name) {
        return json.has(name) ? json.integer(name, 0, 1L << 60) : 0;
    }
}
