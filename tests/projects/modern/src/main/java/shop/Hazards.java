package shop;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;

/** Each method misbehaves for the first value that a search would try, and answers for one that it must find. */
public class Hazards {
    private static int requests;
    private final Store store;
    private int depth;

    public Hazards(Store store) { this.store = store; }

    public String run(String hazard) throws Exception {
        Tier tier = store.tier(1);
        if (depth++ == 0) note(hazard + " " + tier + " " + ProcessHandle.current().pid());
        if (tier != Tier.BRONZE) return String.valueOf(tier).toLowerCase();
        List<long[]> hoard = new ArrayList<>();
        switch (hazard) {
            case "loop": while (hoard.isEmpty()) { hoard.clear(); } break;
            case "mock loop": while (!store.isOpen()) { hoard.clear(); } break;
            case "exit": System.exit(3); break;
            case "overflow": return run(hazard) + " again";
            case "heap": while (true) hoard.add(new long[4_000_000]);
            case "wait": new java.util.concurrent.CompletableFuture<String>().join(); break;
            case "deadlock": new java.util.concurrent.Semaphore(0).acquireUninterruptibly(); break;
            case "stdin": return "read " + System.in.read();
            case "threads": for (int i = 0; i < 200; i++) new Thread(java.util.concurrent.locks.LockSupport::park).start(); break;
            case "flood": new java.io.FileOutputStream(java.io.FileDescriptor.out).write("{\"Ok\":1}\n".repeat(300_000).getBytes()); break;
            case "kill":
                java.lang.reflect.Field unsafe = Class.forName("sun.misc.Unsafe").getDeclaredField("theUnsafe");
                unsafe.setAccessible(true);
                unsafe.getType().getMethod("putAddress", long.class, long.class).invoke(unsafe.get(null), 0L, 0L);
        }
        return "survived";
    }

    /** Shows a test which hazards fired, and in which JVM. */
    private static void note(String entry) throws IOException {
        Files.writeString(Path.of(System.getProperty("journal")), entry + "\n", java.nio.file.StandardOpenOption.APPEND);
    }

    public boolean export() throws IOException {
        if (!store.isOpen()) return false;
        Files.writeString(Path.of("export.txt"), "exported");
        return true;
    }

    public String ticket() { return store.country() + "-" + ++requests; }

    /** True every other time, whichever classes ask. */
    public static boolean isLucky() throws IOException {
        Path draws = Files.writeString(Path.of(System.getProperty("java.io.tmpdir"), "draws"), "x", java.nio.file.StandardOpenOption.CREATE, java.nio.file.StandardOpenOption.APPEND);
        return Files.size(draws) % 2 == 1;
    }
}
