using Beamformer.Hardware;
using static Beamformer.Host.Tests.ScanPlanTests;

namespace Beamformer.Host.Tests;

/// <summary>
/// Random commands through every door, cut at random bytes, with "safe" at a random moment. The seed fixes all but how threads interleave.
/// </summary>
public sealed class SafePropertyTests : SocketTest
{
    private const int Rounds = 60;

    private enum Door
    {
        Http,
        Scpi,
        Rotctld,
    }

    [Theory]
    [InlineData(1)]
    [InlineData(2)]
    [InlineData(3)]
    public async Task What_began_before_safe_never_keys_the_array_after_it(int seed)
    {
        var random = new Random(seed);
        using var done = new CancellationTokenSource();
        var watching = Task.Run(() => WatchChips(done.Token), TestContext.Current.CancellationToken);
        var keyedRounds = 0;
        for (var round = 0; round < Rounds; round++)
        {
            // A storm with no "safe" leaves the array in any state: steering, scanning, measuring, on bare codes, or with a draft.
            await Task.WhenAll((await BeginSome(random, withOthers: true)).Select(client => client.Finish()));
            keyedRounds += await Api.State() == "safe" ? 0 : 1;

            var isKeyedAgain = random.Next(3) == 0;
            var begun = await BeginSome(random, withOthers: !isKeyedAgain);
            Thread.SpinWait(random.Next(20_000));
            await GoSafe(random);
            if (isKeyedAgain)
            {
                await SeeLaterBeamIsLeftAlone(begun);
            }
            else
            {
                await SeeOnlySafeFramesFollow(begun);
            }

            await Eventually.True(async () => !(bool)(await Api.Get("measurement"))["running"]!, "no measurement runs");
        }

        await done.CancelAsync();
        await watching;
        Assert.InRange(keyedRounds, Rounds / 4, Rounds);
    }

    private static (Door Door, string Text) Keying(Random random)
    {
        var thetaDeg = random.Next(181);
        var hertz = $"{1700 + random.Next(500)}e6";
        var beam = $"{{'frequencyHz':{hertz},'beams':[{{'thetaDeg':{thetaDeg}}}]}}";
        var nulled = $"{{'frequencyHz':{hertz},'path':'receive','beams':[{{'kind':'maxGain'}}],'nulls':[{{'thetaDeg':120}}]}}";
        var run = $"{{'calibration':{{'probe':{{'thetaDeg':{thetaDeg},'phiDeg':0}},'frequenciesHz':[{hertz}]}}}}";
        (Door, string)[] commands =
        [
            Http("PUT", "beam", beam),
            Http("PUT", "beam", nulled),
            Http("PUT", "beam?ifActive=true", beam),
            Http("PUT", "elements", $"{{'elements':[{{'element':{random.Next(92)},'phaseCode':3,'attenuationCode':0}}]}}"),
            Http("PUT", "scan", $"{{'search':{{'command':{beam},'points':9}},'repeat':{random.Next(2)},'dwellUs':2000}}"),
            Http("PUT", "scan", $"{{'steps':[{beam}],'startAt':'{DateTime.UtcNow.AddHours(1):O}'}}"),
            Http("PUT", "measurement", $"{{'instrument':'sim://','sequence':[{run},{run}]}}"),
            (Door.Scpi, $"FREQ {hertz};BEAM:DIR {thetaDeg},30;:OUTP ON"),
            (Door.Scpi, "OUTP ON;:SCAN:SWE PHI,0,8,1;:INIT"),
            (Door.Scpi, $"WEIG {string.Join(',', Enumerable.Repeat(1, 184))};:OUTP ON"),
            (Door.Scpi, "*RCL 1;OUTP ON"),
            (Door.Scpi, "OUTP ON;:TRIG:SOUR BUS;:INIT;*TRG;TRIG:SOUR IMM"),
            (Door.Rotctld, $"P {thetaDeg} 20"),
            (Door.Rotctld, "K"),
            (Door.Rotctld, "M UP_LEFT 50"),
        ];
        return commands[random.Next(commands.Length)];
    }

    /// <summary>These may latch a frame even when void: a safe one, or the live beam solved again.</summary>
    private static (Door Door, string Text) Other(Random random)
    {
        var element = random.Next(6);
        (Door, string)[] commands =
        [
            Http("PUT", $"elements/{element}", $"{{'enabled':{(random.Next(2) == 0 ? "true" : "false")}}}"),
            Http("POST", "calibrations", Tables.Import(92, random.Next(9))),
            Http("PUT", "calibrations/active", "{'id':0}"),
            Http("PUT", "presets/1", "CMD"),
            Http("DELETE", "scan"),
            Http("DELETE", "measurement"),
            (Door.Scpi, $"ELEM {element},{random.Next(2)};:OUTP ON"),
            (Door.Scpi, "*RST;OUTP ON"),
        ];
        return commands[random.Next(commands.Length)];
    }

    private static (Door, string) Http(string method, string route, string body = "") =>
        (Door.Http, RawHttp.Request(method, route, Expand(body)));

    private async Task<Client[]> BeginSome(Random random, bool withOthers)
    {
        var starts = new List<Task<Client>>();
        for (var count = 1 + random.Next(6); count > 0; count--)
        {
            var (door, text) = withOthers && random.Next(3) == 0 ? Other(random) : Keying(random);
            var socket = door == Door.Http ? RawHttp.Connect(Running) : Connect(door == Door.Scpi ? "SCPI" : "rotctld");
            starts.Add(Client.Begin(socket, door, text, sentShare: Math.Min(1, 2 * random.NextDouble())));
        }

        return await Task.WhenAll(starts);
    }

    private async Task GoSafe(Random random)
    {
        switch (random.Next(4))
        {
            case 0:
                await Scpi.Do("OUTP OFF");
                break;
            case 1:
                await Scpi.Do("*RST");
                break;
            case 2:
                Assert.Equal(0, (await CliResult.Of($"safe --url {Api.Url}")).ExitCode);
                break;
            default:
                await Api.Ok("POST", "safe");
                break;
        }
    }

    private async Task SeeOnlySafeFramesFollow(Client[] begun)
    {
        var safe = await Api.Get("status");
        await SeeChipsSafe();
        await Task.WhenAll(begun.Select(client => client.Finish()));

        // A void "*RST" still latches a safe frame. Any frame that keyed the array since would be in the journal, with its number.
        var lines = (await Api.Get("journal?count=40"))["entries"]!.AsArray().Select(entry => (string)entry!["what"]!).ToArray();
        var frames = lines
            .Select(line => line.Split(' ', ','))
            .Where(words => words[0] == "frame")
            .Select(words => long.Parse(words[1], null));
        Assert.All(frames, frame => Assert.InRange(frame, 0, (long)safe["sequence"]!));
        Assert.Equal("safe", (string?)safe["state"]);
        Assert.False((bool)(await Api.Get("scan"))["running"]!);
        Assert.False(Running.Controller.Snapshot.IsMeasuring);
        Assert.Equal("safe", await Api.State());
        Assert.Equal(await Api.Codes(), await Chips());
        await SeeChipsSafe();
    }

    private async Task SeeLaterBeamIsLeftAlone(Client[] begun)
    {
        var later = await Api.Steer(77, 33);
        await Task.WhenAll(begun.Select(client => client.Finish()));

        var status = await Api.Get("status");
        Assert.Equal(("active", (int)later["sequence"]!), ((string)status["state"]!, (int)status["sequence"]!));
        await SeeChipsHold(ApiClient.Pencil(77, 33));
    }

    /// <summary>Looks between two frames, at any moment, also during scans and measurements.</summary>
    private async Task WatchChips(CancellationToken done)
    {
        while (!done.IsCancellationRequested)
        {
            var (status, chips) = await Running.Controller.RunAsync(latch =>
                (Running.Get<Operations.StatusOperations>().Read().Snapshot, latch.Simulator!.Codes())
            );
            Assert.Equal(status.Hardware.Codes, chips);
            Assert.All(status.Setup.Array.Disabled, element => Assert.Equal(127, chips[element].AttenuationCode));
            Assert.True(status.Hardware.State != ArrayState.Safe || chips.All(chip => chip.AttenuationCode == 127));
            await Task.Delay(1, CancellationToken.None);
        }
    }

    /// <summary>A command of which the service has seen at least the first byte.</summary>
    private sealed class Client(LineClient socket, Door door, string rest)
    {
        public static async Task<Client> Begin(LineClient socket, Door door, string text, double sentShare)
        {
            var whole = door == Door.Http ? text : $"{text}\n";

            // In one piece with a query, whose answer then shows that it has arrived.
            var sent = Math.Max(1, (int)(sentShare * whole.Length));
            socket.Send(
                door switch
                {
                    Door.Http => RawHttp.Ping,
                    Door.Scpi => "*OPC?\n",
                    _ => "S\n",
                } + whole[..sent]
            );
            var client = new Client(socket, door, whole[sent..]);
            await client.ReadAnswer();
            return client;
        }

        public async Task Finish()
        {
            socket.Send(rest + (door == Door.Scpi ? "*OPC?\n" : ""));
            await ReadAnswer();
            socket.Dispose();
        }

        private async Task ReadAnswer()
        {
            if (door == Door.Http)
            {
                Assert.Contains(await socket.ReadStatus(), new[] { 200, 400, 409 });
            }
            else
            {
                Assert.Matches("^(1|RPRT 0|RPRT -9)\n$", await socket.ReadUntil("\n"));
            }
        }
    }
}
