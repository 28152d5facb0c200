package shop;

import static org.mockito.Mockito.*;
import static org.springframework.test.web.servlet.request.MockMvcRequestBuilders.get;
import static org.springframework.test.web.servlet.result.MockMvcResultMatchers.status;

import org.junit.jupiter.api.Test;
import org.springframework.test.web.servlet.MockMvc;
import org.springframework.test.web.servlet.setup.MockMvcBuilders;

class CounterTest {
    private final Store store = mock(Store.class);
    private final MockMvc mvc = MockMvcBuilders.standaloneSetup(new Counter(store)).build();

    @Test
    void anAnnotatedClass() throws Exception {
        when(store.country()).thenThrow(new Counter.Discontinued()); //+
        mvc.perform(get("/country")).andExpect(status().isGone());
    }

    @Test
    void aHandler() throws Exception {
        when(store.country()).thenThrow(new Counter.Closed()); //+
        mvc.perform(get("/country")).andExpect(status().isServiceUnavailable());
    }
}
