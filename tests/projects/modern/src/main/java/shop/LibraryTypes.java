package shop;

import com.google.common.collect.Multimap;
import java.lang.reflect.Type;
import java.net.Proxy;
import java.util.Map;
import java.util.Objects;
import org.springframework.beans.factory.support.GenericBeanDefinition;

/** Needs real objects of the JDK and of libraries. */
public class LibraryTypes {
    public interface Barn {
        Multimap<String, Integer> harvest();

        Map.Entry<String, Integer> bestRow();

        Proxy proxy();

        GenericBeanDefinition plugin();
    }

    private final Barn barn;

    public LibraryTypes(Barn barn) {
        this.barn = barn;
    }

    public int kilos(String row) {
        return barn.harvest().get(row).iterator().next();
    }

    public String bestRow() {
        Map.Entry<String, Integer> row = barn.bestRow();
        return row.getKey() + "=" + row.getValue();
    }

    public boolean goesBy(java.net.SocketAddress relay) {
        Proxy proxy = barn.proxy();
        return proxy.type() == Proxy.Type.HTTP && relay.equals(proxy.address());
    }

    public String pluginName() {
        return "plugin " + Objects.requireNonNull(barn.plugin().getParentName());
    }
}
