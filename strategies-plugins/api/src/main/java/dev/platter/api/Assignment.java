package dev.platter.api;

/**
 * Which fragments of a {@link Program} are read whole, with the loads that follow. Each disk's fragments are listed
 * with the read ones first, so that a search looks at one kind only.
 */
final class Assignment {
    /** Fragments by disk: from {@code firstSlot} the read ones, from {@code firstUnreadSlot} the others. */
    final int[] slots;

    final int[] firstSlot;
    final int[] firstUnreadSlot;
    final boolean[] read;

    private final Program program;
    private final int[] slotOf;
    private final double[] costMillis;
    private final double[] loadMillis;

    /** Reads what is cheapest at these prices, and from now on adds the reads to {@code loadMillis}. */
    Assignment(Program program, double[] costMillis, double[] prices, double[] loadMillis) {
        this.program = program;
        this.costMillis = costMillis;
        this.loadMillis = loadMillis;
        read = new boolean[program.fragments];
        program.chooseCheapest(costMillis, prices, read);
        firstSlot = new int[program.disks + 1];
        for (int fragment = 0; fragment < program.fragments; fragment++) {
            firstSlot[program.diskOf[fragment] + 1]++;
        }
        int[] nextSlots = new int[2 * program.disks];
        for (int disk = 0; disk < program.disks; disk++) {
            firstSlot[disk + 1] += firstSlot[disk];
            nextSlots[2 * disk] = firstSlot[disk + 1] - 1;
            nextSlots[2 * disk + 1] = firstSlot[disk];
        }
        slots = new int[program.fragments];
        slotOf = new int[program.fragments];
        // Read fragments fill a disk's slots from the front and unread ones from the back, with no branch to
        // mispredict.
        for (int fragment = 0; fragment < program.fragments; fragment++) {
            int disk = program.diskOf[fragment];
            int reads = read[fragment] ? 1 : 0;
            int slot = nextSlots[2 * disk + reads];
            nextSlots[2 * disk + reads] = slot + 2 * reads - 1;
            slots[slot] = fragment;
            slotOf[fragment] = slot;
            loadMillis[disk] += reads * costMillis[fragment];
        }
        firstUnreadSlot = new int[program.disks];
        for (int disk = 0; disk < program.disks; disk++) {
            firstUnreadSlot[disk] = nextSlots[2 * disk + 1];
        }
    }

    /** Reads a fragment that was unread, or the reverse. */
    void flip(int fragment) {
        int disk = program.diskOf[fragment];
        int border = read[fragment] ? --firstUnreadSlot[disk] : firstUnreadSlot[disk]++;
        int displaced = slots[border];
        slots[slotOf[fragment]] = displaced;
        slotOf[displaced] = slotOf[fragment];
        slots[border] = fragment;
        slotOf[fragment] = border;
        read[fragment] = !read[fragment];
        loadMillis[disk] += read[fragment] ? costMillis[fragment] : -costMillis[fragment];
    }
}
