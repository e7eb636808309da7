using System.Net;
using System.Text;

namespace Beamformer.Host.Tests;

public class ScanTableRouteTests
{
    private static string Request(string table, double frequencyHz = 2e9, double dwellUs = 5000, Encoding? encoding = null)
    {
        byte[] bytes = [.. encoding?.GetPreamble() ?? [], .. (encoding ?? Encoding.UTF8).GetBytes(table)];
        return FormattableString.Invariant(
            $$"""
            { "name": "pass.csv", "table": "{{Convert.ToBase64String(bytes)}}", "dwellUs": {{dwellUs}},
              "command": {{ApiClient.Pencil(10, 20, frequencyHz)}} }
            """
        );
    }

    [Fact]
    public async Task A_spreadsheets_track_runs_and_its_other_columns_are_warned_of()
    {
        await using var service = await TestService.Start();
        var table = "timeMs;az;el;remark\r\n0;10;5;rise\r\n20;30,5;40;top\r\n";
        var report = await service.Api.Ok("PUT", "scan/table", Request(table, encoding: Encoding.Unicode));
        Assert.Equal("track", (string?)report["kind"]);
        Assert.Equal(5, (int)report["stepsTotal"]!);
        Assert.Contains("pass.csv: the column \"remark\" is not used", (string?)report["warnings"]![0]);

        await service.Api.UntilState("active");
        var beam = (await service.Api.Get("beam"))["beams"]![0]!;
        Assert.Equal(30.5, (double)beam["azimuthDeg"]!, 1e-6);
        Assert.Equal(40, (double)beam["elevationDeg"]!, 1e-6);
    }

    [Theory]
    [InlineData("timeS,theta,phi\n0,10,0\n0,20,0\n", 2e9, 5000, "pass.csv, line 3")]
    [InlineData("theta,phi\n10,0\n20,east\n", 2e9, 5000, "pass.csv, line 3")]
    [InlineData("theta,phi\n10,0\n", 9e9, 5000, "command.frequencyHz")]
    [InlineData("theta,phi\n10,0\n", 2e9, 1, "dwellUs")]
    [InlineData("", 2e9, 5000, "pass.csv")]
    public async Task A_refusal_names_the_line_or_the_key_and_starts_nothing(string table, double frequencyHz, double dwellUs, string place)
    {
        await using var service = await TestService.Start();
        var (status, problem) = await service.Api.Send("PUT", "scan/table", Request(table, frequencyHz, dwellUs));
        Assert.Equal(HttpStatusCode.BadRequest, status);
        Assert.StartsWith(place, (string?)problem["place"]);
        Assert.Equal("safe", await service.Api.State());
    }
}
