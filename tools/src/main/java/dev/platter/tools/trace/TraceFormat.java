package dev.platter.tools.trace;

import dev.platter.devices.UserText;
import dev.platter.devices.WrongCallException;
import dev.platter.devices.text.Cells;
import dev.platter.tools.trace.RequestCsv.Dialect;
import dev.platter.tools.trace.RequestCsv.Quirk;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.function.Function;
import java.util.stream.Collectors;

/** The formats that a trace may have. A new one needs a name here, and a dialect or a {@link LineReader}. */
public enum TraceFormat {
    FIO,
    BLKPARSE,
    MSR,
    SPC,
    ALIBABA,
    TENCENT,
    DISKSIM,
    MQSIM,
    THESIOS,
    WEBLOG,
    SESSIONS,
    CSV;

    /** The format of this name. Web servers' names, and fio with its version, count too. */
    public static TraceFormat named(String name) {
        String key = Cells.key(name).replaceFirst("^(nginx|apache)$", "weblog").replaceFirst("^fio[23]$", "fio");
        return Arrays.stream(values())
                .filter(format -> format.toString().equals(key))
                .findFirst()
                .orElseThrow(() -> new WrongCallException(
                        "There is no format '" + UserText.excerpt(name) + "'; choose one of " + names() + "."));
    }

    static String names() {
        return Arrays.stream(values()).map(TraceFormat::toString).collect(Collectors.joining(", "));
    }

    boolean hasColumns() {
        return this != FIO && this != BLKPARSE && this != WEBLOG;
    }

    /**
     * A reader for a file that starts with these lines, or nothing if it lacks the columns.
     *
     * @param head at least one line
     */
    Optional<LineReader> reader(List<String> head, Columns columns, Remarks remarks) {
        Function<Dialect, Optional<LineReader>> csv = dialect -> RequestCsv.open(dialect, head, columns, remarks);
        return switch (this) {
            case FIO -> Optional.of(new FioLog(head, remarks));
            case BLKPARSE -> Optional.of(new Blkparse(head, remarks));
            case WEBLOG -> Optional.of(new WebLog(remarks));
            case SESSIONS -> SessionCsv.open(head, columns, remarks);
            case CSV -> csv.apply(new Dialect("", ""));
            case MSR ->
                csv.apply(
                        new Dialect(
                                "Timestamp,Hostname,DiskNumber,Type,Offset,Size,ResponseTime",
                                "time=Timestamp:ticks,title=Hostname+DiskNumber,op=Type,offset=Offset:bytes,length=Size:bytes"));
            case SPC ->
                csv.apply(new Dialect(
                        "ASU,LBA,Size,Opcode,Timestamp",
                        "time=Timestamp:s,title=ASU,op=Opcode,offset=LBA:sectors,length=Size:bytes",
                        Quirk.WIDER_ROWS));
            case ALIBABA ->
                csv.apply(new Dialect(
                        "device_id,opcode,offset,length,timestamp",
                        "time=timestamp:us,title=device_id,op=opcode,offset=offset:bytes,length=length:bytes"));
            case TENCENT ->
                csv.apply(new Dialect(
                        "Timestamp,Offset,Size,IOType,VolumeID",
                        "time=Timestamp:s,title=VolumeID,op=IOType,read=0,offset=Offset:sectors,length=Size:sectors"));
            case DISKSIM ->
                csv.apply(new Dialect(
                        "time device sector sectors flags",
                        "time=time:ms,title=device,op=flags,read=1,offset=sector:sectors,length=sectors:sectors",
                        Quirk.OP_FLAGS));
            case MQSIM ->
                csv.apply(new Dialect(
                        "time device sector sectors type",
                        "time=time:ns,title=device,op=type,read=1,offset=sector:sectors,length=sectors:sectors"));
            case THESIOS ->
                csv.apply(new Dialect(
                        "",
                        "time=start_time,title=filename,op=op_type,offset=file_offset:bytes,length=request_io_size_bytes:bytes",
                        Quirk.SECONDS_OR_DATES));
        };
    }

    @Override
    public String toString() {
        return name().toLowerCase(Locale.ROOT);
    }
}
