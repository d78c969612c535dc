package dev.platter.benchmarks.papers;

import com.fasterxml.jackson.databind.JsonNode;
import dev.platter.devices.json.Json;
import dev.platter.tools.cli.Main;
import dev.platter.tools.cli.common.Terminal;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.io.UncheckedIOException;
import java.nio.charset.StandardCharsets;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;

/** Runs Platter's command line in this JVM, once for each distinct call. */
final class Product {
    /** A search tries many loads, so each gets fewer batches than a simulation. */
    private static final int BATCHES_PER_TRIAL_BATCH = 10;

    private final String profile;
    private final int batches;
    private final long seed;
    private final Map<List<String>, JsonNode> answers = new HashMap<>();

    Product(String profile, int batches, long seed) {
        this.profile = profile;
        this.batches = batches;
        this.seed = seed;
    }

    int batches() {
        return batches;
    }

    JsonNode bound(String options) {
        return run("bound " + options);
    }

    JsonNode guarantee(String options) {
        return run("bound --guarantee " + options, "--profile", profile);
    }

    /** The result of this retrieval, which must be among those that the options name. */
    JsonNode simulate(String options, String retrieval) {
        return run("simulate --instances " + batches + " " + options, "--profile", profile)
                .required("results")
                .valueStream()
                .filter(result -> result.required("retrieval").asText().equals(retrieval))
                .findFirst()
                .orElseThrow();
    }

    /** The share of the simulated batches in which some disk has at least this many reads. */
    double shareReaching(String options, String retrieval, int load) {
        return simulate("--skip-bound " + options, retrieval)
                .required("largestCountShares")
                .propertyStream()
                .filter(count -> Integer.parseInt(count.getKey()) >= load)
                .mapToDouble(count -> count.getValue().doubleValue())
                .sum();
    }

    /** For strategies written as "placement + retrieval", by the thesis's rules: no headroom, and a fixed duplicated share. */
    JsonNode plan(String strategies, String options) {
        return run(
                        "plan --headroom 0 --duplicated-share fixed --skip-failure --instances "
                                + Math.ceilDiv(batches, BATCHES_PER_TRIAL_BATCH) + " --placement "
                                + strategies.replace(" + ", " --retrieval ") + " " + options,
                        "--profile",
                        profile)
                .required("results")
                .required(0);
    }

    private JsonNode run(String words, String... more) {
        List<String> call = Stream.concat(Stream.of((words + " --json --seed " + seed).split(" +")), Stream.of(more))
                .toList();
        return answers.computeIfAbsent(call, Product::execute);
    }

    private static JsonNode execute(List<String> call) {
        ByteArrayOutputStream out = new ByteArrayOutputStream();
        StringWriter err = new StringWriter();
        Terminal terminal = new Terminal(InputStream.nullInputStream(), out, new PrintWriter(err, true), false);
        if (Main.run(terminal, call.toArray(String[]::new)) != 0) {
            throw new IllegalStateException("'platter " + String.join(" ", call) + "' failed: " + err);
        }
        try {
            return Json.parse(out.toString(StandardCharsets.UTF_8));
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }
}
