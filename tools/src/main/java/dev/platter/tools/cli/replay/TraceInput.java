package dev.platter.tools.cli.replay;

import dev.platter.tools.cli.common.Terminal;
import dev.platter.tools.trace.Columns;
import dev.platter.tools.trace.Trace;
import dev.platter.tools.trace.TraceFormat;
import dev.platter.tools.trace.TraceOptions;
import java.nio.file.Files;
import java.nio.file.Path;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** The options of every command that reads a trace. */
final class TraceInput {
    static final String DESCRIPTION = "The trace, plain or packed by gzip, zstd, xz or bzip2; - is standard input.";

    @Option(
            names = "--format",
            paramLabel = "F",
            description =
                    "fio, blkparse, msr, spc, alibaba, tencent, disksim, mqsim, thesios, weblog, sessions or csv (default: detect it).")
    @Nullable
    String format;

    @Option(
            names = "--columns",
            paramLabel = "MAP",
            description =
                    "A CSV's columns, by header or number, with units: time=ts:ms,title=dev,op=type,read=0,offset=lba:sectors,length=size:bytes.")
    @Nullable
    String columns;

    @Option(names = "--skip-bad-lines", description = "Go on past malformed lines, and count them.")
    boolean skipBadLines;

    boolean isUsed() {
        return format != null || columns != null || skipBadLines;
    }

    /** Whether it can be read twice, which a pipe cannot. */
    static boolean isFile(Path file) {
        return !file.toString().matches("-|/dev/stdin|/dev/fd/\\d+") && Files.isRegularFile(file);
    }

    Trace open(Path file, Terminal terminal) {
        TraceOptions options = new TraceOptions(
                format == null ? null : TraceFormat.named(format),
                columns == null ? Columns.NONE : Columns.parse(columns),
                skipBadLines);
        return new Trace(terminal.openText(file, Trace.MAX_LINE_CHARS), options);
    }
}
