using System.Net;
using System.Net.Sockets;
using System.Text.Json.Nodes;
using Beamformer.Dsp.Quantization;
using Beamformer.Host.Configuration;
using Beamformer.Host.Control;
using Beamformer.Host.Refusals;
using Beamformer.Host.Serving;
using Beamformer.Host.Sockets;
using static Beamformer.Host.Tests.ScanPlanTests;

namespace Beamformer.Host.Tests;

/// <summary>A command means the same through every door, and leaves nothing behind for the next.</summary>
public sealed class OneCoreTests : SocketTest
{
    private const int Safe = 127;

    [Theory]
    [InlineData("beam", "{'frequencyHz':2e9,'beams':[{'thetaDeg':0}]}")]
    [InlineData("scan", "{'steps':[CMD,{'frequencyHz':2e9,'beams':[{'thetaDeg':0}]}]}")]
    public async Task A_disabled_element_is_muted_before_the_beam_is_solved_again(string route, string body)
    {
        await Api.Ok("PUT", route, Expand(body));
        await Api.UntilState("active");
        var before = await Chips();
        Assert.NotEqual(Safe, before[0].Attenuation);

        Task<JsonNode> disabling;
        (int, int)[] muted = [(0, Safe), .. before[1..]];
        using (var held = await HeldLane.Of(Running))
        {
            disabling = Api.Ok("PUT", "elements/0", """{ "enabled": false }""");
            await held.UntilWaiting(1);
            Assert.Equal("0", await Scpi.Ask("ELEM:DIS?"));
            Assert.Equal(muted, await Chips());
            Assert.Equal(muted, await Api.Codes());
            var csv = await Api.Http.GetStringAsync("weights", TestContext.Current.CancellationToken);
            Assert.EndsWith($",0,{Safe}", csv.Split('\n')[1]);
        }

        await disabling;
        await SeeChipsHold(ApiClient.Pencil(0, 0));
        Assert.NotEqual(muted, await Chips());
    }

    [Fact]
    public async Task The_gate_passes_no_frame_that_drives_a_disabled_element()
    {
        await Scpi.Do("ELEM 5,OFF");
        var caller = Running.Get<SafeCounter>().Stamp("test");
        var refusal = await Assert.ThrowsAsync<ConflictException>(() =>
            Running.Controller.RunAsync(latch => latch.LatchCodes(caller, new ChannelCodes[92], default, default, null))
        );
        Assert.StartsWith("Element 5 has been disabled", refusal.Message);
        await SeeChipsSafe();
    }

    [Fact]
    public async Task A_measurement_is_refused_if_an_element_is_disabled_while_its_analyser_connects()
    {
        var analyser = new Uri((string)(await Api.Get("simulator/instruments"))["analyser"]!);
        using var slow = new TcpListener(IPAddress.Loopback, 0);
        slow.Start();
        var starting = Api.Send(
            "PUT",
            "measurement",
            Expand(
                $"{{'instrument':'pna://{slow.LocalEndpoint}','calibration':{{'probe':{{'thetaDeg':10,'phiDeg':0}},'frequenciesHz':[2e9]}}}}"
            )
        );

        using var near = await slow.AcceptTcpClientAsync(TestContext.Current.CancellationToken);
        await Api.Ok("PUT", "elements/0", """{ "enabled": false }""");
        using var far = new TcpClient("127.0.0.1", analyser.Port);
        _ = near.GetStream().CopyToAsync(far.GetStream(), TestContext.Current.CancellationToken);
        _ = far.GetStream().CopyToAsync(near.GetStream(), TestContext.Current.CancellationToken);

        var (status, problem) = await starting;
        Assert.Equal(HttpStatusCode.Conflict, status);
        Assert.StartsWith("The array was changed while the measurement", (string?)problem["detail"]);
        Assert.Equal(1, (int)(await Api.Get("status"))["sequence"]!);
    }

    [Fact]
    public async Task The_path_of_bare_codes_is_published_and_kept()
    {
        var options = new ServiceOptions
        {
            Simulate = true,
            Sockets = new SocketSettings { ScpiPort = 0 },
        };
        await using var service = await TestService.Start(ArraySetup.Load(Repository.PathOf("hw-config/xband-42-adar1000.json")), options);
        using var scpi = new LineClient(service.PortOf("SCPI"));
        async Task<(string?, string)> Paths() => ((string?)(await service.Api.Get("status"))["path"], await scpi.Ask("PATH?"));
        Task Receive() =>
            service.Api.Ok("PUT", "elements", Expand("{'path':'receive','elements':[{'element':1,'phaseCode':0,'attenuationCode':0}]}"));

        // A draft from before the codes must not bring the transmit path back.
        await scpi.Do("PATH TRAN;FREQ 9.9 GHZ");
        await Receive();
        Assert.Equal(("receive", "REC"), await Paths());
        await scpi.Do("FREQ 10 GHZ");
        Assert.Equal(("receive", "REC"), await Paths());

        await scpi.Do("PATH TRAN");
        await Receive();
        await scpi.Do("OUTP OFF");
        Assert.Equal((null, "REC"), await Paths());
        await scpi.Do("PATH TRAN;:OUTP ON");
        Assert.Equal(("transmit", "TRAN"), await Paths());
    }

    [Theory]
    [InlineData(1)]
    [InlineData(0)]
    public async Task The_held_level_and_the_order_of_a_scan_end_with_it(int repeat)
    {
        await Api.Ok("PUT", "scan", Expand($"{{'hops':{{'command':CMD,'frequenciesHz':[1.8e9,1.9e9]}},'repeat':{repeat}}}"));
        if (repeat == 1)
        {
            await Api.UntilState("active");
            var last = await Api.Get("beam");
            Assert.Equal((1.9e9, null, null), ((double)last["frequencyHz"]!, last["holdLevel"], last["beams"]![0]!["order"]));
        }

        await Scpi.Do("FREQ 2.1 GHZ");
        await SeeChipsHold(ApiClient.Pencil(60, 0, 2.1e9));
        Assert.DoesNotContain("order", await Scpi.Ask("COMM?"));
    }

    [Fact]
    public async Task A_held_level_that_the_user_set_outlives_the_scan()
    {
        await Scpi.Do("HOLD ON;:OUTP ON;:SCAN:SWE FREQ,1.8e9,1.9e9,1e8;:INIT");
        await Api.UntilState("active");
        Assert.Equal("1700000000,2200000000", await Scpi.Ask("HOLD:RANG?"));
    }

    [Theory]
    [InlineData("{'hops':{'command':CMD,'frequenciesHz':[2e9,1.8e9,2e9]},'repeat':0}", "The calibration covers only 2 GHz")]
    [InlineData(
        "{'sweep':{'command':CMD,'frequencyHz':{'from':2e9,'to':2.1e9,'step':1e7}},'repeat':0}",
        "The calibration covers only 2 GHz"
    )]
    [InlineData(
        "{'steps':[CMD,{'frequencyHz':2e9,'path':'receive','beams':[{}]},CMD],'repeat':0}",
        "The calibration was made on the transmit"
    )]
    public async Task A_scan_that_the_calibration_was_not_made_for_is_warned_of_at_every_door(string scan, string warning)
    {
        await Api.Ok("POST", "calibrations", Tables.Import(92));
        Assert.Contains(warning, (await Api.Ok("PUT", "scan", Expand(scan)))["warnings"]!.ToJsonString());
        Assert.Contains(warning, (await Api.Get("status"))["warnings"]!.ToJsonString());
        Assert.Contains(warning, await Scpi.Ask("SYST:WARN?"));
        Assert.Equal("256", await Scpi.Ask("STAT:QUES:COND?"));
    }

    [Fact]
    public async Task Presets_and_elements_are_journalled_alike_through_both_doors()
    {
        await Api.Ok("PUT", "presets/a", ApiClient.Pencil(1, 2));
        await Api.Ok("DELETE", "presets/a");
        await Api.Ok("PUT", "elements/4", """{ "enabled": false }""");
        await Scpi.Do("PRES:SAVE 'a';DEL 'a';:ELEM 5,OFF");

        var lines = (await Api.Get("journal"))["entries"]!.AsArray().Select(entry => $"{entry!["source"]}: {entry["what"]}");
        Assert.Equal(
            [
                "HTTP 127.0.0.1: saved preset \"a\"",
                "HTTP 127.0.0.1: deleted preset \"a\"",
                "HTTP 127.0.0.1: disabled element 4",
                "SCPI 127.0.0.1: saved preset \"a\"",
                "SCPI 127.0.0.1: deleted preset \"a\"",
                "SCPI 127.0.0.1: disabled element 5",
            ],
            lines
        );
    }
}
