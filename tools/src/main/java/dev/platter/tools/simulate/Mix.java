package dev.platter.tools.simulate;

import dev.platter.devices.UserText;
import dev.platter.devices.WrongCallException;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Function;
import java.util.function.ToDoubleFunction;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * Kinds of disks or streams in fixed proportions, written like {@code 3xthesis+nearline}.
 *
 * @param text as the user wrote it
 */
public record Mix<T>(String text, List<Part<T>> parts) {
    private static final Pattern WEIGHTED = Pattern.compile("\\s*(\\d{1,6})x(.+)");
    private static final int MAX_PARTS = 32;

    /** One kind, and how many of it go with the others' weights. */
    public record Part<T>(T kind, int weight) {}

    public static <T> Mix<T> of(String text, T kind) {
        return new Mix<>(text, List.of(new Part<>(kind, 1)));
    }

    public static <T> Mix<T> parse(String text, Function<String, T> kind) {
        List<Part<T>> parts = new ArrayList<>();
        for (String part : text.split("\\+", -1)) {
            Matcher weighted = WEIGHTED.matcher(part);
            int weight = weighted.matches() ? Integer.parseInt(weighted.group(1)) : 1;
            if (part.isBlank() || weight == 0 || parts.size() == MAX_PARTS) {
                throw new WrongCallException("'" + UserText.excerpt(text) + "' is not a mix; write up to " + MAX_PARTS
                        + " kinds like A+B, or 3xA+B for three of A to one of B.");
            }
            parts.add(new Part<>(kind.apply((weighted.matches() ? weighted.group(2) : part).strip()), weight));
        }
        return new Mix<>(text, parts);
    }

    public List<T> kinds() {
        return parts.stream().map(Part::kind).toList();
    }

    /** This many members, by Webster's method: every start of the list is as close to the proportions as it can be. */
    public List<T> deal(int count) {
        int[] dealt = new int[parts.size()];
        List<T> members = new ArrayList<>(count);
        while (members.size() < count) {
            int next = 0;
            for (int part = 1; part < dealt.length; part++) {
                if (parts.get(part).weight() / (dealt[part] + 0.5)
                        > parts.get(next).weight() / (dealt[next] + 0.5)) {
                    next = part;
                }
            }
            dealt[next]++;
            members.add(parts.get(next).kind());
        }
        return members;
    }

    public double mean(ToDoubleFunction<T> value) {
        return parts.stream()
                        .mapToDouble(part -> part.weight() * value.applyAsDouble(part.kind()))
                        .sum()
                / parts.stream().mapToInt(Part::weight).sum();
    }
}
