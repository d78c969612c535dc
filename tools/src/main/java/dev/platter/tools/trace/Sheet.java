package dev.platter.tools.trace;

import static java.util.Objects.requireNonNull;

import dev.platter.devices.text.Cells;
import java.util.Collections;
import java.util.EnumMap;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.IntStream;

/** Where each role's column lies in one CSV. It goes by the header if there is one, and else by position. */
final class Sheet {
    private static final int MAX_LINES_ABOVE_HEADER = 50;

    private static final Pattern SPREADSHEET_ERROR = Pattern.compile("#([A-Z/0]+[!?]|N/A|#+)[,;\\t]");

    private record Column(List<Integer> indexes, String unit) {}

    private final Cells cells;
    private final Map<Role, Column> columns;
    private final Optional<String> header;
    private final List<String> names;

    private Sheet(Cells cells, Map<Role, Column> columns, Optional<String> header, List<String> names) {
        this.cells = cells;
        this.columns = columns;
        this.header = header;
        this.names = names.stream().map(Cells::key).toList();
    }

    /**
     * Nothing if a required column, or one that the mapping names, is not there.
     *
     * @param usualHeader the columns of a file that has no header, parted as that file's are; may be empty
     */
    static Optional<Sheet> find(List<String> head, Columns mapping, Set<Role> required, String usualHeader) {
        for (String line : head.subList(0, Math.min(head.size(), MAX_LINES_ABOVE_HEADER))) {
            Cells cells = cellsLike(line);
            List<String> names = cells.splitIfSound(line);
            if (isHeader(names)) {
                Optional<Map<Role, Column>> columns = locate(names, mapping, required);
                if (columns.isPresent()
                        && columns.get().values().stream()
                                .flatMap(column -> column.indexes().stream())
                                .allMatch(index -> index < names.size())) {
                    return Optional.of(new Sheet(cells.seeing(head), columns.get(), Optional.of(line), names));
                }
            }
        }
        List<String> names =
                usualHeader.isEmpty() ? List.of() : cellsLike(usualHeader).split(usualHeader);
        Cells cells = usualHeader.contains(" ") ? Cells.spaced() : usualCells(head);
        return locate(names, mapping, required)
                .map(columns -> new Sheet(cells.seeing(head), columns, Optional.empty(), names));
    }

    /** Whether these are several cells, none of which starts like a number. */
    static boolean isHeader(List<String> names) {
        return names.stream().filter(name -> !name.isEmpty()).count() > 1
                && names.stream().noneMatch(name -> !name.isEmpty() && Character.isDigit(name.charAt(0)));
    }

    static Cells cellsLike(String line) {
        return line.chars().anyMatch(mark -> ",;|\t".indexOf(mark) >= 0) ? Cells.like(line) : Cells.spaced();
    }

    /** The lines vote on the delimiter with their digits, so that neither a title nor one odd line decides. */
    private static Cells usualCells(List<String> head) {
        Map<Character, Long> votes = new HashMap<>();
        Map<Character, Cells> candidates = new HashMap<>();
        for (String line : head.subList(0, Math.min(head.size(), MAX_LINES_ABOVE_HEADER))) {
            Cells cells = cellsLike(line);
            candidates.put(cells.delimiter(), cells);
            votes.merge(
                    cells.delimiter(), line.chars().filter(Character::isDigit).count(), Long::sum);
        }
        return requireNonNull(candidates.get(
                Collections.max(votes.entrySet(), Map.Entry.comparingByValue()).getKey()));
    }

    private static Optional<Map<Role, Column>> locate(List<String> names, Columns mapping, Set<Role> required) {
        List<String> keys = names.stream().map(Cells::key).toList();
        Map<Role, Column> columns = new EnumMap<>(Role.class);
        for (Role role : Role.values()) {
            Columns.Source source = mapping.sources().get(role);
            if (source == null) {
                IntStream.range(0, names.size())
                        .forEach(index -> role.unitIn(names.get(index))
                                .ifPresent(unit -> columns.putIfAbsent(role, new Column(List.of(index), unit))));
                continue;
            }
            List<Integer> indexes = source.names().stream()
                    .map(name -> name.matches("\\d{1,4}") ? Integer.parseInt(name) - 1 : keys.indexOf(Cells.key(name)))
                    .toList();
            if (indexes.contains(-1)) {
                return Optional.empty();
            }
            String headerUnit = indexes.getFirst() < names.size()
                    ? role.unitIn(names.get(indexes.getFirst())).orElse("")
                    : "";
            columns.put(role, new Column(indexes, source.unit().isEmpty() ? headerUnit : source.unit()));
        }
        return Optional.of(columns).filter(found -> found.keySet().containsAll(required));
    }

    Cells cells() {
        return cells;
    }

    Optional<String> header() {
        return header;
    }

    boolean has(Role role) {
        return columns.containsKey(role);
    }

    /** The role's unit; {@code usual} if its column names none. */
    String unit(Role role, String usual) {
        Column column = columns.get(role);
        return column == null || column.unit().isEmpty() ? usual : column.unit();
    }

    /** The times, with a look ahead for the order of day and month. */
    Timestamps timestamps(List<String> head, String usualUnit) {
        Timestamps times = new Timestamps(unit(Role.TIME, usualUnit));
        head.forEach(line -> times.preview(optionalCell(cells.splitIfSound(line), Role.TIME)));
        return times;
    }

    /** A title may start with a #, and so does the error that a spreadsheet leaves in a cell. */
    boolean isComment(String line) {
        Column title = columns.get(Role.TITLE);
        return line.startsWith("#")
                && !SPREADSHEET_ERROR.matcher(line).lookingAt()
                && (title == null
                        || header.isEmpty()
                        || !title.indexes().contains(0)
                        || cells.splitIfSound(line).size() != names.size());
    }

    /** The line's cells; none if it is the header, which recurs where files were joined. */
    List<String> row(String line, boolean mayBeWider) {
        List<String> row = cells.split(line);
        if (header.isPresent()
                && isHeader(row)
                && row.stream().map(Cells::key).toList().equals(names)) {
            return List.of();
        }
        if (!mayBeWider
                && !names.isEmpty()
                && row.size() > names.size()
                && row.subList(names.size(), row.size()).stream().anyMatch(cell -> !cell.isEmpty())) {
            throw new IllegalArgumentException("it has " + row.size() + " cells, not " + names.size());
        }
        return row;
    }

    /** Refuses a row that ends in the last cell that matters, though more should follow: that cell may be cut. */
    void checkComplete(List<String> row) {
        if (row.size() < names.size()
                && columns.values().stream().anyMatch(column -> column.indexes().contains(row.size() - 1))) {
            throw new IllegalArgumentException("it has " + row.size() + " cells, not " + names.size());
        }
    }

    String cell(List<String> row, Role role) {
        String cell = optionalCell(row, role);
        if (cell.isEmpty()) {
            throw new IllegalArgumentException("its " + role + " is missing");
        }
        return cell;
    }

    /** Empty if there is no such column or cell. */
    String optionalCell(List<String> row, Role role) {
        Column column = columns.get(role);
        if (column == null) {
            return "";
        }
        String joined = "";
        for (int index : column.indexes()) {
            String cell = index < row.size() ? row.get(index) : "";
            joined = joined.isEmpty() ? cell : joined + "/" + cell;
        }
        return joined;
    }
}
