using System.Net;
using System.Net.Sockets;
using Beamformer.Dsp.Synthesis;
using Beamformer.Host.Configuration;
using Beamformer.Host.Control;
using Beamformer.Host.Control.Scans;
using Beamformer.Host.Http;
using Beamformer.Host.Operations;
using Beamformer.Host.Refusals;
using Beamformer.Host.Sockets;

namespace Beamformer.Host.Tests;

/// <summary>Nothing undoes "safe", and nothing holds it up.</summary>
public sealed class SafeWinsTests : SocketTest
{
    private const string Beam = """{"frequencyHz":2e9,"beams":[{"thetaDeg":60}]}""";

    [Theory]
    [InlineData("beam", Beam)]
    [InlineData("elements", """{"elements":[{"element":1,"phaseCode":0,"attenuationCode":0}]}""")]
    [InlineData("scan", $$"""{"steps":[{{Beam}}]}""")]
    [InlineData("measurement", """{"instrument":"sim://","locate":{"frequencyHz":2e9}}""")]
    public async Task A_request_that_began_before_safe_is_void(string route, string body)
    {
        var request = RawHttp.Request("PUT", route, body);
        using var client = RawHttp.Connect(Running);
        foreach (var sentBefore in new[] { 1, request.IndexOf('\n') + 1, request.Length - body.Length, request.Length - 1 })
        {
            client.Send(RawHttp.Ping + request[..sentBefore]);
            Assert.Equal(200, await client.ReadStatus());
            var safeFrame = (int)(await Api.Ok("POST", "safe"))["sequence"]!;

            client.Send(request[sentBefore..]);
            Assert.Equal(409, await client.ReadStatus());
            Assert.Equal(safeFrame, (int)(await Api.Get("status"))["sequence"]!);
            await SeeChipsSafe();
        }

        client.Send(request);
        Assert.Equal(200, await client.ReadStatus());
    }

    [Fact]
    public async Task A_void_beam_that_is_also_bad_is_told_what_is_wrong()
    {
        using var held = await HeldLane.Of(Running);
        var bad = Api.Send("PUT", "beam", ApiClient.Pencil(1, 1, 9e9));
        await held.UntilWaiting(1);
        await Api.Ok("POST", "safe");
        Assert.Equal(HttpStatusCode.BadRequest, (await bad).Status);
    }

    [Fact]
    public async Task A_request_that_waits_behind_another_on_its_connection_is_void_too()
    {
        using var held = await HeldLane.Of(Running);
        using var client = RawHttp.Connect(Running);
        client.Send(RawHttp.Request("PUT", "beam", Beam) + RawHttp.Request("PUT", "elements", """{"elements":[]}"""));
        await held.UntilWaiting(1);

        await Api.Ok("POST", "safe");
        Assert.Equal((409, 409), (await client.ReadStatus(), await client.ReadStatus()));
        Assert.Equal("safe", await Api.State());
    }

    [Theory]
    [InlineData("Content-Length: 2\r\n\r\n", "{}")]
    [InlineData("Transfer-Encoding: chunked\r\n\r\n", "2\r\n{}\r\n0\r\n\r\n")]
    public async Task A_body_that_no_route_read_is_not_taken_for_the_start_of_the_next_request(string framing, string body)
    {
        using var client = RawHttp.Connect(Running);
        client.Send($"POST /api/v1/nothing HTTP/1.1\r\nHost: localhost\r\n{framing}{body}");
        Assert.Equal(404, await client.ReadStatus());
        await Api.Ok("POST", "safe");

        client.Send(RawHttp.Request("PUT", "beam", Beam));
        Assert.Equal(200, await client.ReadStatus());
    }

    [Theory]
    [InlineData("FREQ 2 GHZ;BEAM:DIR 60,30;:OUTP ON\n", "2000000000")]
    [InlineData("FREQ 2 GHZ\nOUTP ON\n", "2000000000")]
    [InlineData("FREQ 2 GHZ\n*RST;OUTP ON\n", "1950000000")]
    public async Task SCPI_that_is_being_solved_or_waits_its_turn_keys_nothing(string lines, string keptHz)
    {
        using (var held = await HeldLane.Of(Running))
        {
            Scpi.Send(lines);
            await held.UntilWaiting(1);
            await Api.Ok("POST", "safe");
            await held.UntilWaiting(0);
        }

        Assert.Contains("The array was made safe before this command", await Scpi.Ask("SYST:ERR:ALL?"));
        Assert.Equal($"0;{keptHz}", await Scpi.Ask("OUTP?;:FREQ?"));
        await SeeChipsSafe();
    }

    [Theory]
    [InlineData("*RST;FREQ 2 GHZ;BEAM:DIR 60,30;:OUTP ON")]
    [InlineData("OUTP OFF\nFREQ 2 GHZ\nOUTP OFF\nBEAM:DIR 60,30\nOUTP ON")]
    public async Task A_script_keys_the_array_after_its_own_safe(string lines)
    {
        await Scpi.Do(lines);
        await SeeChipsHold(ApiClient.Pencil(60, 30));
    }

    [Fact]
    public async Task A_line_that_ends_in_LF_CR_does_not_begin_the_next()
    {
        Scpi.Send("*OPC?\n\r");
        Assert.Equal("1\n", await Scpi.Read(2));
        await Api.Ok("POST", "safe");
        await Scpi.Do("OUTP ON");
    }

    [Fact]
    public async Task A_tracker_cannot_turn_a_later_beam_with_a_position_from_before_safe()
    {
        Rotctld.Send("S\nP 10 2");
        Assert.Equal("RPRT 0\n", await Rotctld.Read(7));
        await Api.Ok("POST", "safe");
        await Api.Steer(60, 30);

        Assert.Equal("RPRT 0", await Rotctld.Ask("0"));
        await SeeChipsHold(ApiClient.Pencil(60, 30));
        Assert.Equal("150.00", await Rotctld.Ask("p"));
    }

    [Fact]
    public async Task Waiting_solves_are_dropped_when_their_clients_leave_or_safe_arrives()
    {
        await Api.Steer(1, 1);
        using var held = await HeldLane.Of(Running);
        var clients = Enumerable.Range(0, 60).Select(_ => RawHttp.Connect(Running)).ToList();
        clients.ForEach(client => client.Send(RawHttp.Request("PUT", "beam", Beam)));
        await held.UntilWaiting(60);

        clients[..40].ForEach(client => client.Dispose());
        await held.UntilWaiting(20);
        await Api.Ok("POST", "safe");
        await SeeChipsSafe();
        Assert.All(await Task.WhenAll(clients[40..].Select(client => client.ReadStatus())), status => Assert.Equal(409, status));
        clients.ForEach(client => client.Dispose());
    }

    [Fact]
    public async Task A_fit_that_has_begun_is_off_the_pool_and_stops_at_safe()
    {
        await using var service = await TestService.Start(ArraySetup.Load(null).WithDisabled([3]));
        var begun = new TaskCompletionSource<bool>(TaskCreationOptions.RunContinuationsAsynchronously);
        var safeIsDone = new TaskCompletionSource();
        var fractions = new List<double>();
        service.Controller.Snapshot.Setup.Solver.Fitting += (_, progress) =>
        {
            fractions.Add(progress.Fraction);
            begun.TrySetResult(Thread.CurrentThread.IsThreadPoolThread);
            safeIsDone.Task.Wait();
        };

        // A token calls back in reverse order, so by this one, the fit's own has been cancelled.
        var stopped = new TaskCompletionSource(TaskCreationOptions.RunContinuationsAsynchronously);
        service.Get<SafeCounter>().NextSafe.Register(stopped.SetResult);
        var steering = service.Api.Send("PUT", "beam", Beam);
        Assert.False(await begun.Task);
        await service.Api.Ok("POST", "safe");
        await stopped.Task;
        safeIsDone.SetResult();

        Assert.Equal(HttpStatusCode.Conflict, (await steering).Status);
        Assert.Equal([0, 1], fractions);
        Assert.Null((await service.Api.Get("status"))["fitting"]);
    }

    [Fact]
    public async Task Stopping_ends_a_scan_that_is_still_being_prepared()
    {
        using var held = await HeldLane.Of(Running, Lane.Planning);
        var scans = Running.Get<ScanOperations>();
        var caller = Running.Get<SafeCounter>().Stamp("a test");
        var starting = scans.StartAsync(caller, new ScanRequest { Steps = [new BeamCommand { FrequencyHz = 2e9, Beams = [new Beam()] }] });
        await Api.Ok("DELETE", "scan");
        held.Dispose();

        Assert.Contains("stopped while it was being prepared", (await Assert.ThrowsAsync<ConflictException>(() => starting)).Message);
        Assert.Equal("safe", await Api.State());
    }

    [Fact]
    public async Task The_queue_is_bounded_and_a_long_view_holds_up_no_beam()
    {
        using var held = await HeldLane.Of(Running, Lane.Analysis);
        var queue = Running.Get<SolverQueue>();
        var waiting = Enumerable.Range(0, LaneQueue.MaxWaiting).Select(job => queue.RunAsync(Lane.Analysis, _ => job, default)).ToArray();
        await Assert.ThrowsAsync<BusyException>(() => queue.RunAsync(Lane.Analysis, _ => 0, TestContext.Current.CancellationToken));

        await Api.Steer(60, 30);
        Assert.Equal(HttpStatusCode.TooManyRequests, (await Api.Send("GET", "pattern")).Status);
        held.Dispose();
        Assert.Equal(Enumerable.Range(0, LaneQueue.MaxWaiting), await Task.WhenAll(waiting));
    }

    [Fact]
    public async Task Idle_HTTP_connections_make_room()
    {
        await Api.Steer(60, 30);
        var idle = Enumerable.Range(0, HttpConnections.MaxConnections).Select(_ => RawHttp.Connect(Running)).ToList();
        try
        {
            idle[^1].Send(RawHttp.Ping);
            Assert.Equal(200, await idle[^1].ReadStatus());
            Assert.Equal(0, (await CliResult.Of($"safe --url {Api.Url}")).ExitCode);
            await SeeChipsSafe();
            await Eventually.True(() => idle.Any(client => client.Socket.Poll(0, SelectMode.SelectRead)), "an idle one has been closed");
        }
        finally
        {
            idle.ForEach(client => client.Dispose());
        }
    }

    [Fact]
    public async Task Silent_SCPI_connections_make_room_before_a_script_that_pauses()
    {
        await Scpi.Do("OUTP ON");
        var silent = Enumerable.Range(1, SocketServer.MaxConnections - 1).Select(_ => Connect("SCPI")).ToList();
        using var urgent = Connect("SCPI");
        await urgent.Do("OUTP OFF");

        await SeeChipsSafe();
        await silent[0].SeeClosed();
        Assert.Equal(("1", "1"), (await Scpi.Ask("*OPC?"), await silent[1].Ask("*OPC?")));
        silent.ForEach(client => client.Dispose());
    }

    [Fact]
    public async Task A_socket_for_each_command_keeps_their_order_however_many_wait()
    {
        string[] commands =
        [
            "OUTP OFF",
            "NULL:ADD 1,2",
            "*RST",
            "FREQ 2e9",
            .. Enumerable.Range(1, 150).Select(deg => $"BEAM:DIR {deg},30"),
            "OUTP ON",
        ];
        foreach (var command in commands)
        {
            using var once = Connect("SCPI");
            once.Send($"{command}\n");
        }

        await Api.UntilState("active");
        await SeeChipsHold(ApiClient.Pencil(150, 30));
    }

    [Fact]
    public async Task Off_on_a_new_socket_overtakes_what_the_last_one_left_solving()
    {
        await Api.Steer(60, 30);
        using (var held = await HeldLane.Of(Running))
        {
            using (var once = Connect("SCPI"))
            {
                once.Send("FREQ 2.1e9\nOUTP ON\n");
            }

            await held.UntilWaiting(1);
            using var urgent = Connect("SCPI");
            await urgent.Do("*CLS;OUTP OFF");
            await held.UntilWaiting(0);
        }

        await Eventually.True(async () => await Scpi.Ask("FREQ?") == "2100000000", "its setting has been kept");
        await SeeChipsSafe();
    }

    [Fact]
    public async Task Safe_works_for_a_client_that_does_not_wait_for_the_answer()
    {
        for (var round = 0; round < 20; round++)
        {
            await Api.Steer(60, 30);
            using (var hasty = RawHttp.Connect(Running))
            {
                hasty.Send(RawHttp.Request("POST", "safe"));
            }

            await Api.UntilState("safe");
        }
    }

    [Fact]
    public async Task IfActive_does_not_key_an_array_whose_link_has_failed_and_healed()
    {
        await Api.Steer(60, 30);
        Task<(HttpStatusCode Status, System.Text.Json.Nodes.JsonNode Body)> change;
        using (var held = await HeldLane.Of(Running))
        {
            change = Api.Send("PUT", "beam?ifActive=true", Beam);
            await held.UntilWaiting(1);
            Running.Controller.Simulator!.Disconnect("sim");
            Assert.Equal(HttpStatusCode.ServiceUnavailable, (await Api.Send("PUT", "elements", """{"elements":[]}""")).Status);
            Running.Controller.Simulator.Reconnect("sim");
            await Api.UntilState("safe");
        }

        Assert.Equal(HttpStatusCode.Conflict, (await change).Status);
        await SeeChipsSafe();
    }

    [Fact]
    public async Task An_element_is_disabled_even_if_safe_comes_in_the_middle_of_the_request()
    {
        await Api.Steer(60, 30);
        var request = RawHttp.Request("PUT", "elements/3", """{"enabled":false}""");
        using var client = RawHttp.Connect(Running);
        client.Send(RawHttp.Ping + request[..^1]);
        await client.ReadStatus();
        await Api.Ok("POST", "safe");

        client.Send(request[^1..]);
        Assert.Equal(200, await client.ReadStatus());
        Assert.Equal("3", await Scpi.Ask("ELEM:DIS?"));
        await SeeChipsSafe();
    }
}
