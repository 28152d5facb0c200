package shop;

import static org.assertj.core.api.Assertions.*;
import static org.mockito.Mockito.*;

import java.util.List;
import org.junit.jupiter.api.Test;
import shop.Requests.*;

class RequestsTest {
    private final Workshop workshop = mock(Workshop.class);
    private final Requests requests = new Requests(workshop);

    @Test
    void aWildcardHasTheBoundOfItsVariable() {
        Request<?> request = mock(Request.class); //+
        doReturn(request).when(workshop).request(); //+
        doReturn(request).when(request).path("/kilns"); //+
        when(request.send()).thenReturn(204); //+
        assertThat(requests.status()).isEqualTo(204);
    }

    @Test
    void aLinkReturnsTheMockThatIsThere() {
        Query query = mock(Query.class);
        when(query.setLimit(10)).thenReturn(query); //+
        when(query.count()).thenReturn(7); //+
        assertThat(Requests.firstTen(query)).isEqualTo(7);
    }

    @Test
    void theTestsHelperBuildsATree() {
        when(workshop.stockroom()).thenReturn(shelf("cellar", shelf("rack", shelf("tray")))); //+
        assertThat(requests.outline()).isEqualTo("cellar > rack > tray");
    }

    @Test
    void aVoidMethodGivesItsArgumentAnId() {
        doAnswer(invocation -> { //+
            invocation.<Ticket>getArgument(0).setId(31L); //+
            return null; //+
        }).when(workshop).register(any(Ticket.class)); //+
        assertThat(requests.newTicket()).isEqualTo(31L);
    }

    @Test
    void theTestsOwnExceptionIsThrown() {
        RuntimeException outage = new UnsupportedOperationException("no gas");
        doThrow(outage).when(workshop).fire(); //+
        assertThatThrownBy(requests::fire).hasCauseReference(outage);
    }

    @Test
    void aSpysVoidMethodThrowsAnError() {
        Requests spied = spy(requests);
        doThrow(new LinkageError("warmUp failed")).when(spied).warmUp(); //+
        assertThat(spied.start()).isFalse();
    }

    @Test
    void anExceptionIsMadeFromTheTestsId() {
        java.util.UUID kilnId = java.util.UUID.randomUUID();
        doThrow(new NoSuchKiln(kilnId)).when(workshop).reserve(kilnId); //+
        assertThatThrownBy(() -> requests.reserve(kilnId)).isInstanceOf(NoSuchKiln.class);
    }

    @Test
    void aVerifiedLookUpFindsSomething() {
        when(workshop.openTickets()).thenReturn(List.of(new Ticket())); //+
        doAnswer(invocation -> { //+
            invocation.<Ticket>getArgument(0).setId(5L); //+
            return null; //+
        }).when(workshop).register(any(Ticket.class)); //+
        requests.closeTickets();
        verify(workshop).openTickets();
        assertThat(requests.newTicket()).isEqualTo(5L);
    }

    @Test
    void bookingFailsIfTheCheckThatTheKilnExistsFails() {
        doThrow(new IllegalStateException("checkKilnExists failed")) //+
                .when(workshop) //+
                .checkKilnExists(2); //+
        assertThatThrownBy(() -> requests.book(2)).isInstanceOf(IllegalStateException.class);
    }

    @Test
    void aSortedMapIsReal() {
        when(workshop.loads()).thenReturn(new TreeMap<>(Map.of("east", 14))); //+
        assertThat(requests.loadOf("east")).isEqualTo(14);
    }

    private static Shelf shelf(String name, Shelf... shelves) {
        return new Shelf(name, List.of(shelves));
    }
}
