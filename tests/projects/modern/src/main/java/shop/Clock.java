package shop;

public final class Clock {
    public static int hour() { return 3; }
}
