package dev.platter.tools.trace;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.platter.devices.text.TextFile;
import java.io.ByteArrayInputStream;
import java.util.List;
import java.util.Objects;
import java.util.stream.Stream;

/** Small traces, written here in every format. */
final class Traces {
    static final TraceOptions DETECT = new TraceOptions(null, Columns.NONE, false);

    private static final String BLKPARSE_TEXT = """
                      8,0    0        1     0.000000000   42  Q  RA 2 + 8 [my fio]
                      8,0    0        2     0.000001000   42  G  RA 2 + 8 [my fio]
                      8,0    0        3     0.000002000   42  P   N [my fio]
                      8,0    0        4     0.000003000   42  D  RA 2 + 8 [my fio]
                      8,0    0        0     0.000003500    0  m   N bfq42 dispatch
                      8,0    0        5     0.000004000    0  C  RA 2 + 8 [0]
                      8,0    1        6     1.000000000   42  Q FWFS 1 + 16 [jbd2]
                      8,0    1        7     1.500000000   42  Q FWS [jbd2]
                      8,0    1        8     1.600000000   42  Q  DS 0 + 2048 [fstrim]
                      8,0    1        9     3.000000000   42  Q   R 0 + 6291456 [dd]
                    CPU0 (8,0):
                     Reads Queued:           2,        4KiB  Writes Queued:           1,        8KiB
                     Read depth:             1               Write depth:             0
                     IO unplugs:             0               Timer unplugs:           0

                    Throughput (R/W): 0KiB/s / 0KiB/s
                    Events (8,0): 9 entries
                    Skips: 0 forward (0 -   0.0%)
                    """;

    private Traces() {}

    /** The same three requests: a read of 4 KiB, a write of 8 KiB after 1 s, and a read of 3 GiB after 3 s. */
    static String sample(TraceFormat format) {
        return switch (format) {
            case FIO -> """
                    fio version 3 iolog
                    0 /my file add
                    1 /my file open
                    5 /my file read 1024 4096
                    1000005 /my file write 512 8192
                    1000006 /my file sync 0 0
                    3000005 /my file read 0 3221225472
                    3000006 /my file close
                    """;
            case BLKPARSE -> BLKPARSE_TEXT;
            case MSR -> """
                    128166372000000001,web,0,Read,1024,4096,900
                    128166372010000001,web,0,Write,512,8192,900
                    128166372030000001,web,1,Read,0,3221225472,900
                    """;
            case SPC -> "0,2,4096,R,0.5\n0,1,8192,w,1.5\n1,0,3221225472,r,3.5\n";
            case ALIBABA -> """
                    7,R,1024,4096,1577808000000046
                    7,W,512,8192,1577808001000046
                    9,R,0,3221225472,1577808003000046
                    """;
            case TENCENT -> "1538323200,2,8,0,1063\n1538323201,1,16,1,1063\n1538323203,0,6291456,0,1064\n";
            case DISKSIM -> "0.25 0 2 8 1\n1000.25 0 1 16 0\n3000.25 1 0 6291456 41\n";
            case MQSIM -> "7 0 2 8 1\n1000000007 0 1 16 0\n3000000007 1 0 6291456 1\n";
            case THESIOS -> """
                    filename,file_offset,application,op_type,request_io_size_bytes,start_time,latency
                    ab12,1024,spanner,READ,4096,1705305600.5,0.1
                    ab12,0,spanner,READ,0,1705305600.75,0.1
                    filename,file_offset,application,op_type,request_io_size_bytes,start_time,latency
                    ab12,512,spanner,WRITE,8192,1705305601.5,0.1
                    cd34,0,,READ,3221225472,1705305603.5,0.1
                    """;
            case CSV -> """
                    Size (KiB),op,Offset (bytes),time_ms
                    4,get,1024,0
                    8,put,512,1000
                    3145728,get,0,3000
                    """;
            case WEBLOG -> """
                    a - - [17/May/2015:12:05:03 +0200] "GET /late?x=1 HTTP/1.1" 200 30 "-" "say \\"hi\\""
                    a - - [17/May/2015:10:05:00 +0000] "GET /film HTTP/1.1" 206 100
                    a - - [17/May/2015:10:05:01 +0000] "GET /film HTTP/1.1" 206 200
                    b - - [17/May/2015:10:05:02 +0000] "GET /film HTTP/1.1" 206 50 "-" "x" "bytes=7000-7049"
                    a - - [17/May/2015:10:05:04 +0000] "GET /film HTTP/1.1" 200 -
                    a - - [17/May/2015:10:05:04 +0000] "GET /none HTTP/1.1" 404 153
                    a - - [17/May/2015:10:05:04 +0000] "-" 400 0
                    """;
            case SESSIONS -> """
                    start,title,offset,duration,rate,pauses,seeks
                    2024-03-01 20:00:00,"#1, the film",10,60,8Mbit/s,5+30,20>600
                    2024-03-01 20:00:02,news,0,1:30,0.8Mbit/s,,
                    """;
        };
    }

    static Trace open(byte[] bytes, TraceOptions options) {
        return new Trace(new TextFile(new ByteArrayInputStream(bytes), "t", Trace.MAX_LINE_CHARS), options);
    }

    static Trace open(String text, TraceOptions options) {
        return open(text.getBytes(UTF_8), options);
    }

    static TraceOptions as(TraceFormat format) {
        return new TraceOptions(format, Columns.NONE, false);
    }

    static TraceOptions mapped(String columns) {
        return new TraceOptions(null, Columns.parse(columns), false);
    }

    static List<TraceEntry> entries(Trace trace) {
        try (trace) {
            return Stream.generate(trace::next).takeWhile(Objects::nonNull).toList();
        }
    }

    /** Each request as "milliseconds R|W offset+length", which leaves out the title. */
    static List<String> requests(Trace trace) {
        return entries(trace).stream()
                .flatMap(entry -> entry.requests().stream()
                        .map(request -> entry.timeNanos() / 1_000_000 + (request.isWrite() ? " W " : " R ")
                                + request.offsetBytes() + "+" + request.lengthBytes()))
                .toList();
    }
}
