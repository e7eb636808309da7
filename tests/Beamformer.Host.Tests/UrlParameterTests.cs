using System.Net;

namespace Beamformer.Host.Tests;

public class UrlParameterTests
{
    [Theory]
    [InlineData("GET", "journal?count=x", "count")]
    [InlineData("GET", "journal?count=1&count=2", "count")]
    [InlineData("GET", "scan/log?from=1.5", "from")]
    [InlineData("PUT", "beam?ifActive=1", "ifActive")]
    [InlineData("PUT", "beam?ifActive=", "ifActive")]
    [InlineData("PUT", "elements/x", "n")]
    public async Task A_value_that_cannot_be_read_is_refused_with_its_place(string method, string route, string place)
    {
        await using var service = await TestService.Start();
        var (status, problem) = await service.Api.Send(method, route, method == "PUT" ? ApiClient.Pencil(1, 1) : null);
        Assert.Equal((HttpStatusCode.BadRequest, place), (status, (string?)problem["place"]));
        Assert.Contains("cannot be read", (string?)problem["detail"]);
        Assert.Equal("safe", await service.Api.State());
    }
}
