package shop;

import static org.junit.jupiter.api.Assertions.*;
import static org.mockito.Mockito.*;

import java.net.InetSocketAddress;
import org.junit.jupiter.api.Test;
import org.springframework.beans.factory.support.GenericBeanDefinition;
import shop.LibraryTypes.*;

class LibraryTypesTest {
    private final Barn barn = mock(Barn.class);
    private final LibraryTypes libraryTypes = new LibraryTypes(barn);

    @Test
    void aMultimapIsReal() {
        Multimap<String, Integer> multimap = ArrayListMultimap.create(); //+
        multimap.put("north", 40); //+
        when(barn.harvest()).thenReturn(multimap); //+
        assertEquals(40, libraryTypes.kilos("north"));
    }

    @Test
    void soIsAnEntry() {
        when(barn.bestRow()).thenReturn(new AbstractMap.SimpleEntry<>("north", 75)); //+
        assertEquals("north=75", libraryTypes.bestRow());
    }

    @Test
    void soIsAValueOfTheJdk() {
        InetSocketAddress relay = InetSocketAddress.createUnresolved("relay", 3128);
        when(barn.proxy()).thenReturn(new Proxy(Proxy.Type.HTTP, relay)); //+
        assertTrue(libraryTypes.goesBy(relay));
    }

    @Test
    void aLibrarysObjectGetsThePropertyThatIsRead() {
        GenericBeanDefinition genericBeanDefinition = new GenericBeanDefinition(); //+
        genericBeanDefinition.setParentName("wheel"); //+
        when(barn.plugin()).thenReturn(genericBeanDefinition); //+
        assertEquals("plugin wheel", libraryTypes.pluginName());
    }
}
