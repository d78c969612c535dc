package dev.platter.benchmarks;

import dev.platter.controller.coding.ErasureCode;
import dev.platter.controller.store.BlockSizes;
import dev.platter.devices.ClockKind;
import dev.platter.devices.Segments;
import dev.platter.devices.io.HugePages;
import dev.platter.devices.units.Units;
import dev.platter.tools.report.Table;
import java.lang.foreign.Arena;
import java.lang.foreign.FunctionDescriptor;
import java.lang.foreign.Linker;
import java.lang.foreign.MemoryLayout;
import java.lang.foreign.MemorySegment;
import java.lang.foreign.SymbolLookup;
import java.lang.foreign.ValueLayout;
import java.lang.invoke.MethodHandle;
import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;
import java.util.concurrent.Callable;
import java.util.function.ToDoubleFunction;
import java.util.random.RandomGenerator;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;

/** Platter's erasure code beside Intel's ISA-L, on one core and the same memory. */
@Command(
        name = "coding",
        description = "Encode and decode blocks with Platter's Reed-Solomon code and with ISA-L (Debian's libisal2).")
final class CodingAgainstIsal implements Callable<Integer> {
    private static final int ROUNDS = 9;
    private static final long ROUND_NANOS = 100_000_000;

    /** ISA-L expands each coefficient into tables of this size. */
    private static final int TABLE_BYTES = 32;

    @Option(
            names = "--code",
            split = ",",
            defaultValue = "4+2,10+4,16+4",
            description = "Subblocks and parities (default: ${DEFAULT-VALUE}).")
    List<String> codes;

    @Option(
            names = "--fragment-size",
            defaultValue = "4MiB",
            description = "The length of each fragment (default: ${DEFAULT-VALUE}).")
    String fragmentSize;

    @Option(
            names = "--memory",
            defaultValue = "256MiB",
            description =
                    "Each side goes through blocks of this much together, so that they come from memory, as a disk's do (default: ${DEFAULT-VALUE}).")
    String memory;

    private final Arena arena = Arena.ofAuto();

    @Override
    public Integer call() {
        Table table = new Table("code", "work", "Platter GB/s", "ISA-L GB/s", "ratio", "clock");
        for (String text : codes) {
            int need = Integer.parseInt(text.substring(0, text.indexOf('+')));
            int spare = Integer.parseInt(text.substring(text.indexOf('+') + 1));
            ErasureCode code = new ErasureCode(need, need + spare);
            long blocks = Math.max(1, Units.parseBytes(memory) / (need * Units.parseBytes(fragmentSize)));
            List<List<MemorySegment>> ours =
                    Stream.generate(() -> randomFragments(code)).limit(blocks).toList();
            List<List<MemorySegment>> theirs =
                    Stream.generate(() -> randomFragments(code)).limit(blocks).toList();
            measure(
                    table,
                    "encode",
                    code,
                    IntStream.range(need, need + spare).boxed().toList(),
                    ours,
                    theirs);
            measure(
                    table,
                    "decode " + spare + " subblocks",
                    code,
                    IntStream.range(0, spare).boxed().toList(),
                    ours,
                    theirs);
        }
        System.out.println(table);
        return 0;
    }

    private List<MemorySegment> randomFragments(ErasureCode code) {
        RandomGenerator random = new SplittableRandom(1);
        byte[] bytes = new byte[BlockSizes.check(Units.parseBytes(fragmentSize))];
        return Stream.generate(() -> {
                    random.nextBytes(bytes);
                    return HugePages.allocate(arena, bytes.length)
                            .asSlice(0, bytes.length)
                            .copyFrom(MemorySegment.ofArray(bytes));
                })
                .limit(code.fragments())
                .toList();
    }

    private void measure(
            Table table,
            String work,
            ErasureCode code,
            List<Integer> targets,
            List<List<MemorySegment>> ours,
            List<List<MemorySegment>> theirs) {
        List<Integer> sources = IntStream.range(0, code.fragments())
                .boxed()
                .filter(each -> !targets.contains(each))
                .toList();
        List<Runnable> isal = theirs.stream()
                .map(block -> isal(code, sources, targets, block))
                .toList();
        List<Runnable> sides = List.of(
                () -> ours.forEach(
                        block -> code.rebuild(sources, targets, fragment -> Segments.of(block.get(fragment)))),
                () -> isal.forEach(Runnable::run));
        if (targets.getFirst() < code.need()) {
            requireRestored(sides.getFirst(), ours.getFirst().getFirst());
            requireRestored(sides.getLast(), theirs.getFirst().getFirst());
        }
        double allBytes =
                (double) code.need() * ours.size() * ours.getFirst().getFirst().byteSize();
        List<double[]> rounds = Stream.generate(() -> sides.stream()
                        .mapToDouble(side -> allBytes / nanosFor(side))
                        .toArray())
                .limit(2 * ROUNDS)
                .toList()
                .subList(ROUNDS, 2 * ROUNDS);
        table.row(
                code.need() + " + " + (code.fragments() - code.need()),
                work,
                median(rounds, round -> round[0]),
                median(rounds, round -> round[1]),
                median(rounds, round -> round[0] / round[1]),
                ClockKind.MEASURED);
    }

    private static void requireRestored(Runnable decode, MemorySegment subblock) {
        MemorySegment before = MemorySegment.ofArray(subblock.toArray(ValueLayout.JAVA_BYTE));
        subblock.fill((byte) 0);
        decode.run();
        if (subblock.mismatch(before) >= 0) {
            throw new IllegalStateException("a decoder gave wrong bytes");
        }
    }

    /** Its tables are made beforehand, as Platter's schedule is. The targets are all parities, or all subblocks. */
    private Runnable isal(
            ErasureCode code, List<Integer> sources, List<Integer> targets, List<MemorySegment> fragments) {
        int need = code.need();
        MemorySegment generator = arena.allocate((long) code.fragments() * need);
        invoke("gf_gen_cauchy1_matrix", generator, code.fragments(), need);
        MemorySegment matrix = targets.getFirst() < need ? arena.allocate((long) need * need) : generator;
        if (targets.getFirst() < need) {
            invoke("gf_invert_matrix", rowsOf(generator, sources, need), matrix, need);
        }
        MemorySegment tables = arena.allocate((long) TABLE_BYTES * need * targets.size(), 64);
        invoke("ec_init_tables", need, targets.size(), rowsOf(matrix, targets, need), tables);
        Object[] arguments = {
            (int) fragments.getFirst().byteSize(),
            need,
            targets.size(),
            tables,
            pointers(sources, fragments),
            pointers(targets, fragments)
        };
        MethodHandle encode = link("ec_encode_data", arguments);
        return () -> invoke(encode, arguments);
    }

    private MemorySegment rowsOf(MemorySegment matrix, List<Integer> rows, int rowBytes) {
        MemorySegment chosen = arena.allocate((long) rows.size() * rowBytes);
        IntStream.range(0, rows.size())
                .forEach(row -> MemorySegment.copy(
                        matrix, (long) rows.get(row) * rowBytes, chosen, (long) row * rowBytes, rowBytes));
        return chosen;
    }

    private MemorySegment pointers(List<Integer> numbers, List<MemorySegment> fragments) {
        return arena.allocateFrom(
                ValueLayout.JAVA_LONG,
                numbers.stream()
                        .mapToLong(number -> fragments.get(number).address())
                        .toArray());
    }

    private MethodHandle link(String name, Object... arguments) {
        return Linker.nativeLinker()
                .downcallHandle(
                        SymbolLookup.libraryLookup("libisal.so.2", Arena.global())
                                .findOrThrow(name),
                        FunctionDescriptor.ofVoid(Arrays.stream(arguments)
                                .map(each -> each instanceof Integer ? ValueLayout.JAVA_INT : ValueLayout.ADDRESS)
                                .toArray(MemoryLayout[]::new)));
    }

    private void invoke(String name, Object... arguments) {
        invoke(link(name, arguments), arguments);
    }

    private static void invoke(MethodHandle function, Object... arguments) {
        try {
            function.invokeWithArguments(arguments);
        } catch (Throwable e) {
            throw new IllegalStateException("ISA-L failed", e);
        }
    }

    private static double nanosFor(Runnable work) {
        long startNanos = System.nanoTime();
        int runs = 0;
        for (; System.nanoTime() - startNanos < ROUND_NANOS; runs++) {
            work.run();
        }
        return (double) (System.nanoTime() - startNanos) / runs;
    }

    private static String median(List<double[]> rounds, ToDoubleFunction<double[]> figure) {
        return Table.fixed(rounds.stream().mapToDouble(figure).sorted().toArray()[rounds.size() / 2], 2);
    }
}
