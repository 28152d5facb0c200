package shop;

import java.lang.annotation.Retention;
import java.lang.annotation.RetentionPolicy;
import java.lang.reflect.Method;
import java.lang.reflect.Type;

/** Needs methods, classes and types as values. */
public class Reflection {
    public interface Barn {
        Method chore();

        Job job();

        Object load(String key, Type type);

        Class<?> tool();
    }

    @Retention(RetentionPolicy.RUNTIME)
    public @interface Due {
        Season value();
    }

    public record Job(Class<?> type, Method method) {}

    private final Barn barn;

    public Reflection(Barn barn) {
        this.barn = barn;
    }

    public boolean isDue(Season season) {
        Due due = barn.chore().getAnnotation(Due.class);
        return due != null && due.value() == season;
    }

    public Season seasonOfTheJob() {
        return barn.job().method().getAnnotation(Due.class).value();
    }

    public boolean hasMotto() {
        return barn.load("motto", String.class) != null;
    }

    public String toolName() {
        return barn.tool().getName();
    }
}
