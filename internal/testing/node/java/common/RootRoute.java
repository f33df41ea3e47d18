import java.util.List;
import org.elasticsearch.Build;
import org.elasticsearch.client.internal.node.NodeClient;
import org.elasticsearch.cluster.service.ClusterService;
import org.elasticsearch.rest.BaseRestHandler;
import org.elasticsearch.rest.RestRequest;
import org.elasticsearch.rest.RestResponse;
import org.elasticsearch.rest.RestStatus;

/** GET /. Unlike the real route, it needs no privilege. */
class RootRoute extends BaseRestHandler {
    private final ClusterService cluster;

    RootRoute(ClusterService cluster) {
        this.cluster = cluster;
    }

    @Override
    public String getName() {
        return "main_action";
    }

    @Override
    public List<Route> routes() {
        return List.of(new Route(RestRequest.Method.GET, "/"), new Route(RestRequest.Method.HEAD, "/"));
    }

    @Override
    protected RestChannelConsumer prepareRequest(RestRequest request, NodeClient client) {
        String body = """
            {"name":"node","cluster_name":"elasticsearch","cluster_uuid":"%s",
             "version":{"number":"%s","build_flavor":"default"},"tagline":"You Know, for Search"}"""
            .formatted(cluster.state().metadata().clusterUUID(), Build.current().qualifiedVersion());
        return channel -> channel.sendResponse(new RestResponse(RestStatus.OK, "application/json", body));
    }
}
