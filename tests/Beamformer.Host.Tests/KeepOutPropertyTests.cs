using System.Globalization;
using System.Net;
using Beamformer.Dsp.Synthesis;
using Beamformer.Host.Configuration;
using Beamformer.Host.Serving;
using Beamformer.Host.Sockets;
using static System.FormattableString;

namespace Beamformer.Host.Tests;

/// <summary>
/// Random commands through every door. After each, and after each step of a scan, the emulated chips' outputs are summed over a grid of the
/// sky that is finer than the gate's, with none of its code.
/// </summary>
public sealed class KeepOutPropertyTests
{
    private const int Commands = 70;
    private const int ScanSteps = 4;
    private const double HeadingDeg = 25;

    private const string Zones = """
        "rf": { "elementPowerDbm": 10, "elementGainDbi": 1 },
        "keepOut": [
          { "name": "ground", "belowElevationDeg": -10, "maxDb": -22 },
          { "name": "office", "azimuthDeg": 120, "elevationDeg": 10, "widthDeg": 30, "maxEirpDbm": 12 },
          { "name": "hill", "maxDb": -16, "horizon": [
            { "azimuthDeg": 240, "elevationDeg": -20 }, { "azimuthDeg": 240, "elevationDeg": 20 }, { "azimuthDeg": 280, "elevationDeg": -20 } ] }
        ],
        "links": { "sim": { "kind": "simulated", "triggerPin": 3 } }
        """;

    [Theory]
    [InlineData(1, 1.83e9, "'subdivisions':3,'radiusM':0.15", "['generic-phase-8','generic-attenuator-7'],'select':0")]
    [InlineData(2, 2.14e9, "'subdivisions':2,'radiusM':0.1", "['adar1000'],'select':'0-2'")]
    public async Task No_door_lets_a_frame_break_a_zone(int seed, double frequencyHz, string array, string parts)
    {
        var config =
            $"{{'version':1,'band':{{'minHz':1.7e9,'maxHz':2.2e9}},'array':{{{array},'mounting':{{'headingDeg':{HeadingDeg}}}}},"
            + $"'banks':[{{'link':'sim','elements':'all','parts':{parts}}}],{Zones}}}";
        await using var service = await TestService.Start(
            ArraySetup.Parse(config.Replace('\'', '"'), "test"),
            new ServiceOptions
            {
                Sockets = new SocketSettings { ScpiPort = 0, RotctldPorts = [0] },
            }
        );
        using var doors = new Doors(service, new Random(seed), frequencyHz, canStore: parts.Contains("adar"));
        for (var command = 0; command < Commands; command++)
        {
            await doors.SendAny(command);
        }

        // Every door has keyed the array, and the zones were in the way often enough to count.
        Assert.Superset(new HashSet<string> { "beam", "codes", "weights", "scpi", "preset", "scan", "rotctld", "element" }, doors.Keyed);
        Assert.Equal(parts.Contains("adar"), doors.Keyed.Contains("stored"));
        Assert.InRange(doors.Refusals, 5, Commands);
        Assert.InRange(doors.LeastMarginDb, 0, 1);
    }

    private sealed class Doors(TestService service, Random random, double frequencyHz, bool canStore) : IDisposable
    {
        private readonly LineClient _scpi = new(service.PortOf("SCPI"));
        private readonly LineClient _rotctld = new(service.PortOf("rotctld"));
        private readonly PlainSky _sky = new(
            service.Controller.Snapshot.Setup.Array.PositionsM.Select(position => (position.X, position.Y, position.Z)),
            frequencyHz,
            HeadingDeg
        );
        private Complex[] _lastDrives = [];

        public HashSet<string> Keyed { get; } = [];

        public int Refusals { get; private set; }

        public double LeastMarginDb { get; private set; } = double.PositiveInfinity;

        private ArraySetup Setup => service.Controller.Snapshot.Setup;

        public void Dispose()
        {
            _scpi.Dispose();
            _rotctld.Dispose();
        }

        public async Task SendAny(int command)
        {
            (string Name, Func<Task> Send)[] doors =
            [
                ("beam", () => Http("PUT", "beam", AnyCommand())),
                ("element", () => Http("PUT", $"elements/{random.Next(4)}", $"{{'enabled':{(random.Next(2) == 0 ? "true" : "false")}}}")),
                ("rotctld", () => _rotctld.Ask($"P {random.Next(360)} {AnyElevationDeg()}")),
                ("codes", SendCodes),
                ("weights", SendWeights),
                ("preset", RecallPreset),
                ("scan", () => Scan("scan")),
                ("scpi", () => Scpi(Invariant($"FREQ {frequencyHz};BEAM:DIR {90 - AnyElevationDeg()},{random.Next(360)};:OUTP ON"))),
                ("rotctld", () => _rotctld.Ask($"P {random.Next(360)} {AnyElevationDeg()}")),
                ("scan", () => Scan(canStore ? "stored" : "scan")),
            ];

            // In turn at first, so that none is missed.
            var (name, send) = doors[command < 3 * doors.Length ? command % doors.Length : random.Next(doors.Length)];
            await send();
            await SeeZonesHeld(name);
        }

        private int AnyElevationDeg() => random.Next(3) == 0 ? random.Next(-90, 30) : random.Next(30, 91);

        private string AnyBeam(string? shape = null)
        {
            string[] shapes =
            [
                "'kind':'maxGain'",
                "'kind':'pencil'",
                "'kind':'phaseOnly'",
                "'kind':'difference'",
                "'kind':'phaseMode','l':2,'m':1",
            ];
            return $"{{{shape ?? shapes[random.Next(shapes.Length)]},'azimuthDeg':{random.Next(360)},'elevationDeg':{AnyElevationDeg()}}}";
        }

        private string AnyCommand()
        {
            var beams = random.Next(4) == 0 ? $"{AnyBeam()},{AnyBeam()}" : AnyBeam();
            var nulls = random.Next(4) == 0 ? $",'nulls':[{{'azimuthDeg':{random.Next(360)},'elevationDeg':15}}]" : "";
            return Invariant($"{{'frequencyHz':{frequencyHz},'beams':[{beams}]{nulls}}}");
        }

        /// <summary>A beam that holds the zones, or if none does one that ignores them. Either is then spoilt a little.</summary>
        private BeamSolution AnySolution()
        {
            var command = BeamCommand.FromJson(
                Invariant($"{{'frequencyHz':{frequencyHz},'beams':[{AnyBeam("'kind':'maxGain'")}]}}").Replace('\'', '"')
            );
            try
            {
                return Setup.Solver.Solve(command);
            }
            catch (Dsp.InvalidInputException)
            {
                return Setup.Solver.Solve(command with { Path = SignalPath.Receive });
            }
        }

        private Task<bool> SendCodes()
        {
            var codes = AnySolution()
                .Codes.Select(
                    (pair, element) =>
                        $"{{'element':{element},'phaseCode':{(random.Next(12) == 0 ? pair.PhaseCode ^ 1 : pair.PhaseCode)},'attenuationCode':{pair.AttenuationCode}}}"
                );
            var frequency = random.Next(4) == 0 ? "" : Invariant($",'frequencyHz':{frequencyHz}");
            return Http("PUT", "elements", $"{{'elements':[{string.Join(',', codes)}]{frequency}}}");
        }

        private Task SendWeights()
        {
            var parts = AnySolution()
                .Weights.Select(weight => weight * new Complex(1, 0.03 * (random.NextDouble() - 0.5)))
                .SelectMany(weight => new[] { weight.Real, weight.Imaginary })
                .Select(part => part.ToString(CultureInfo.InvariantCulture));
            return Scpi(Invariant($"*RST;FREQ {frequencyHz};WEIG {string.Join(',', parts)};:OUTP ON"));
        }

        private async Task RecallPreset()
        {
            if (await Http("PUT", "presets/1", AnyCommand()))
            {
                await Scpi("*RCL 1;OUTP ON");
            }
        }

        private async Task Scan(string name)
        {
            string[] answers = ["refuse", "blank", "dropNull"];
            var steps = string.Join(',', Enumerable.Range(0, ScanSteps).Select(_ => AnyCommand()));
            var settings = $"'trigger':true,'stored':{(name == "stored" ? "true" : "false")},'whenBlocked':'{answers[random.Next(3)]}'";
            if (!await Http("PUT", "scan", $"{{'steps':[{steps}],{settings}}}"))
            {
                return;
            }

            for (var step = 1; step <= ScanSteps; step++)
            {
                await service.Api.Ok("POST", "simulator/trigger");
                await Eventually.True(async () => (int)(await service.Api.Get("scan"))["stepsDone"]! == step, "the scan has stepped");
                await SeeZonesHeld(name);
            }

            await Eventually.True(async () => !(bool)(await service.Api.Get("scan"))["running"]!, "the scan has ended");
        }

        private async Task<bool> Http(string method, string route, string body)
        {
            var (status, answer) = await service.Api.Send(method, route, body.Replace('\'', '"'));
            if (status == HttpStatusCode.BadRequest)
            {
                Assert.Matches("keep-out zone .{1,6}(ground|office|hill)|null", answer.ToJsonString());
                Refusals++;
                return false;
            }

            Assert.InRange((int)status, 200, 204);
            return true;
        }

        private async Task Scpi(string line) => Assert.Matches("No error|keep-out zone|null", await _scpi.Ask($"*CLS;{line}\nSYST:ERR?"));

        private async Task SeeZonesHeld(string door)
        {
            var (codes, drives) = await service.Controller.RunAsync(latch =>
                (latch.Simulator!.Codes(), latch.Simulator.Drives(frequencyHz))
            );
            var isSafe = codes.SequenceEqual(Setup.Wiring.SafeCodes) || drives.All(drive => drive == 0);
            if (isSafe || drives.SequenceEqual(_lastDrives))
            {
                return;
            }

            _lastDrives = drives;
            Keyed.Add(door);
            var levelsDb = _sky.LevelsDb(drives);
            double[] marginsDb =
            [
                levelsDb.Max() - 22 - _sky.HighestDb(levelsDb, point => point.ElevationDeg <= -10),
                12 - (10 + 1 + _sky.HighestDb(levelsDb, point => point.AngleToDeg(120, 10) <= 15)),
                levelsDb.Max()
                    - 16
                    - _sky.HighestDb(levelsDb, point =>
                        point.AzimuthDeg >= 240 && point.ElevationDeg <= Math.Max(-20, 260 - point.AzimuthDeg)
                    ),
            ];
            Assert.True(marginsDb.Min() >= 0, $"After {door}, the margins are {string.Join(", ", marginsDb)} dB.");
            LeastMarginDb = Math.Min(LeastMarginDb, marginsDb.Min());
        }
    }
}
