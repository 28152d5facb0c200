package shop;

public record Item(String code, int cents) {}
