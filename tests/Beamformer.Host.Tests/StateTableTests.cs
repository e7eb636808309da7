using System.Globalization;
using Beamformer.Dsp;
using Beamformer.Dsp.Quantization;
using Beamformer.Dsp.Synthesis;
using Beamformer.Hardware.Configuration;
using Beamformer.Host.Configuration;
using static System.FormattableString;

namespace Beamformer.Host.Tests;

public sealed class StateTableTests : IDisposable
{
    private const string Header = "state,frequencyGHz,gainDb,phaseDeg\n";
    private const string Both = """ "generic-phase-6": "data/shifter.csv", "generic-attenuator-7": "data\\pad.csv" """;

    private readonly ScratchFolder _folder = new();

    public StateTableTests()
    {
        _folder.Write("data/shifter.csv", Csv(64, state => (-4 - (1.5 * Math.Sin(state * Math.PI / 32)), 30 - (5.625 * state))));
        _folder.Write("data/pad.csv", Csv(128, state => (-1 - (0.25 * state), 0.8 * state)));
    }

    public void Dispose() => _folder.Dispose();

    [Fact]
    public void The_codes_allow_for_an_attenuators_phase_shift_and_a_shifters_loss()
    {
        var measured = Load(Both);
        var real = measured.Wiring.Channels[0];
        Assert.Empty(measured.Wiring.Warnings);
        Assert.Equal(-1.5, 20 * Math.Log10(real.Phase.Response(0, 2e9).Magnitude), 1e-9);
        Assert.Equal(0, real.Response(default, 2e9).Phase, 1e-9);

        var (nominalDb, nominalDeg) = WorstErrors(Load(""));
        var (measuredDb, measuredDeg) = WorstErrors(measured);
        Assert.True(nominalDb > 2 && nominalDeg > 30, $"{nominalDb} dB, {nominalDeg}°");
        Assert.True(measuredDb < 0.5 && measuredDeg < 3.5, $"{measuredDb} dB, {measuredDeg}°");

        // Over the weights that every phase can reach, between the shifter's worst loss and the attenuator's range.
        (double Db, double Deg) WorstErrors(ArraySetup setup)
        {
            var solution = setup.Solver.Solve(new BeamCommand { FrequencyHz = 2e9, Beams = [new Beam { ThetaDeg = 50, PhiDeg = 20 }] });
            var largest = solution.Weights.Max(weight => weight.Magnitude);
            Complex[] ratios =
            [
                .. solution
                    .Weights.Index()
                    .Where(weight => weight.Item.Magnitude / largest is > 0.04 and < 0.7)
                    .Select(weight => real.Response(solution.Codes[weight.Index], 2e9) / (weight.Item / largest)),
            ];
            Assert.True(ratios.Length > 20);
            return (
                ratios.Max(ratio => Math.Abs(20 * Math.Log10(ratio.Magnitude))),
                ratios.Max(ratio => Math.Abs(double.RadiansToDegrees(ratio.Phase)))
            );
        }
    }

    [Fact]
    public void A_folder_is_interpolated_through_a_long_cable_and_a_phase_that_wraps()
    {
        for (var state = 0; state < 64; state++)
        {
            _folder.Write(
                $"vna/PS6_state{state}_25C.S2P",
                "# GHz S DB R 50\n"
                    + string.Concat(
                        new[] { 1.7, 1.95, 2.2 }.Select(ghz =>
                            Invariant(
                                $"{ghz} -20 0 -5 {Math.IEEERemainder((-360 * ghz * 6.1) - (5.625 * state * ghz / 2), 360)} -60 0 -20 0\n"
                            )
                        )
                    )
            );
        }

        _folder.Write("vna/notes 1.txt", "Bench 2");
        var table = Load(""" "generic-phase-6": "vna" """).Wiring.Channels[0].Phase;
        Assert.All(Enumerable.Range(0, 64), state =>
            Assert.InRange(
                (table.Response(state, 2.08e9) - Complex.FromPolarCoordinates(1, -state * Math.PI / 32 * 1.04)).Magnitude,
                0,
                1e-9
            )
        );

        File.Delete(_folder.PathOf("vna/PS6_state17_25C.S2P"));
        Assert.Contains("lacks state 17;", Refusal(""" "generic-phase-6": "vna" """));
    }

    [Fact]
    public void A_real_analysers_folder_is_numbered_by_its_names()
    {
        var folder = Repository.Shared("data/public/touchstone/phase_shifter_nanovna");
        var table = StateTableFiles.Load(new Dictionary<string, string> { ["analog"] = folder }, new ConfiguredFiles(""))!["analog"];
        Assert.Equal(23, table.Count);
        Assert.Equal(1, Enumerable.Range(0, 23).Max(state => table.Response(state, 5.5e9).Magnitude), 1e-9);
        Assert.InRange((table.Response(10, 6.005e9) / table.Response(1, 6.005e9) - (LastS21(10) / LastS21(1))).Magnitude, 0, 1e-9);

        Complex LastS21(int volts) =>
            File.ReadLines(Path.Join(folder, $"V{volts}.s2p"))
                .Last()
                .Split(' ', StringSplitOptions.RemoveEmptyEntries)
                .Select(cell => double.Parse(cell, CultureInfo.InvariantCulture))
                .ToArray()
                is var row
                ? new Complex(row[3], row[4])
                : 0;
    }

    [Fact]
    public void The_published_pe44820_table_at_one_frequency_serves_with_a_warning()
    {
        var rows = File.ReadLines(Repository.Shared("data/parts/pe44820-2g4-table.csv")).Skip(1).Select(line => line.Split(','));
        _folder.Write("pe.csv", Header + string.Concat(rows.Select(cells => $"{cells[0]},2.4,0,-{cells[2]}\n")));
        var wiring = Load(
            """ "PE44820": "pe.csv" """,
            """
            { "link": "s", "select": "0-5", "parts": ["pe44820"], "elements": "all", "clockGated": true },
            { "link": "s", "select": 6, "parts": ["hmc624a"], "elements": "all" }
            """
        ).Wiring;
        Assert.Contains("single frequency, 2.4 GHz", Assert.Single(wiring.Warnings));

        // The nominal table would choose 14, which really gives 23.36°.
        Assert.Equal(
            12,
            new Quantizer(wiring.Channels, 2e9).Nearest(0, Complex.FromPolarCoordinates(1, double.DegreesToRadians(-19.7))).PhaseCode
        );
    }

    [Fact]
    public void A_part_with_two_jobs_has_a_table_for_each()
    {
        const string bank = """{ "link": "s", "select": "0-5", "parts": ["adar1000"], "elements": "all" }""";
        _folder.Write("iq.csv", "State;Re;Im\n" + string.Concat(Enumerable.Range(0, 128).Select(state => $"{state};2;{state}\n")));
        Assert.Equal(Math.PI / 4, Load(""" "adar1000:phase": "iq.csv" """, bank).Wiring.Channels[0].Phase.Response(2, 2e9).Phase, 1e-12);
        Assert.Contains("\"adar1000:phase\" or", Refusal(""" "adar1000": "iq.csv" """, bank));
    }

    [Fact]
    public void A_measured_delay_line_is_still_a_delay_line()
    {
        _folder.Write("line.csv", Csv(4, state => (-state, -10 * state)));
        var line = Load(""" "line": "line.csv" """, """{ "link": "s", "parts": ["line", "hmc624a"], "elements": "all" }""")
            .Wiring.Channels[0]
            .Phase;
        Assert.Equal(14e-12, line.DelayPerStateS, 1e-18);
        Assert.Equal(-3, 20 * Math.Log10(line.Response(3, 2e9).Magnitude), 1e-9);
    }

    [Fact]
    public void A_table_that_does_not_fit_is_refused()
    {
        Assert.Contains(
            "array.json, line 3: stateTables.generic-phase-6: the table has 128 states, but",
            Refusal(""" "generic-phase-6": "data/pad.csv" """)
        );
        Assert.Contains("no such file", Refusal(""" "generic-phase-6": "absent.csv" """));
        Assert.Contains("no bank has the part hmc649a", Refusal(""" "hmc649a": "data/shifter.csv" """));
        Assert.Contains(
            "one of \"lag\", \"lead\"",
            Refusal(Both, """{ "link": "s", "parts": ["generic-phase-6"], "elements": "all", "phaseSign": -1 }""")
        );
        Assert.Contains(
            "banks[0].phaseSign: generic-phase-6 has a state table",
            Refusal(
                Both,
                """{ "link": "s", "parts": ["generic-phase-6", "generic-attenuator-7"], "elements": "all", "phaseSign": "lead" }"""
            )
        );

        var good = File.ReadAllText(_folder.PathOf("data/pad.csv"));
        foreach (
            var (text, words) in new[]
            {
                (Csv(128, state => (0.25 * state, 0)), "the last state is the safe one"),
                (Csv(128, state => (state == 127 ? -30.4 : -0.25 * state, 0)), "1.1 dB less loss than state 126"),
                (good.Replace(",2.2,", ",2.1,"), "covers 1.7 GHz to 2.1 GHz"),
                (good.Replace("\n5,2.2,", "\n5,2.3,"), "same frequencies"),
                (good + "5,2.2,0,0", "pad.csv, line 258: state 5 is given twice"),
                (good.Replace("gainDb", "gain"), "not marked as decibels"),
                (good + "99999,2.2,0,0", "not a state"),
            }
        )
        {
            _folder.Write("data/pad.csv", text);
            Assert.Contains(words, Refusal(Both));
        }
    }

    private static string Csv(int states, Func<int, (double GainDb, double PhaseDeg)> of) =>
        Header
        + string.Concat(
            from ghz in new[] { 1.7, 2.2 }
            from state in Enumerable.Range(0, states)
            select Invariant($"{state},{ghz},{of(state).GainDb},{of(state).PhaseDeg}\n")
        );

    private string Refusal(string tables, string? banks = null) => Assert.Throws<InvalidInputException>(() => Load(tables, banks)).Message;

    private ArraySetup Load(string tables, string? banks = null) =>
        ArraySetup.Load(
            _folder.Write(
                "array.json",
                $$"""
                { "version": 1, "band": { "minHz": 1.7e9, "maxHz": 2.2e9 }, "array": { "radiusM": 0.15, "subdivisions": 3 },
                  "links": { "s": { "kind": "simulated" } }, "parts": { "line": { "function": "delay", "bits": 2, "stepPs": 14 } },
                  "stateTables": { {{tables}} },
                  "banks": [{{banks ?? """{ "link": "s", "parts": ["generic-phase-6", "generic-attenuator-7"], "elements": "all" }"""}}] }
                """
            )
        );
}
