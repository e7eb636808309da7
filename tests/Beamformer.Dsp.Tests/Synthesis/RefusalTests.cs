using Beamformer.Dsp.Patterns;
using Beamformer.Dsp.Quantization;

namespace Beamformer.Dsp.Tests.Synthesis;

public class RefusalTests
{
    private static readonly AntennaArray Banded = new(3, 0.15) { Band = new(1.7e9, 2.2e9) };

    [Theory]
    [InlineData("'thetaDeg':10,'elevationDeg':5", "", "given twice")]
    [InlineData("'thetaDeg':181", ".thetaDeg", "0 to 180")]
    [InlineData("'elevationDeg':-91", ".elevationDeg", "-90 to 90")]
    [InlineData("'gainDb':201", ".gainDb", "-200 to 200")]
    [InlineData("'order':201", ".order", "0 to 200")]
    [InlineData("'order':-1", ".order", "0 to 200")]
    [InlineData("'kind':'maxGain','order':3", ".order", "belongs to a pencil")]
    [InlineData("'kind':'maxGain','taper':'none'", ".taper", "belongs to a pencil")]
    [InlineData("'l':3", ".l", "belongs to a phaseMode")]
    [InlineData("'m':3", ".m", "belongs to a phaseMode")]
    [InlineData("'coefficients':[]", ".coefficients", "belongs to a coefficients")]
    [InlineData("'sidelobeDb':-30", ".sidelobeDb", "only the chebyshev")]
    [InlineData("'taper':'chebyshev','sidelobeDb':30", ".sidelobeDb", "-120 to -3")]
    [InlineData("'kind':'phaseMode'", ".l", "needs its degree")]
    [InlineData("'kind':'phaseMode','l':201", ".l", "0 to 200")]
    [InlineData("'kind':'phaseMode','l':2,'m':-3", ".m", "from -2 to 2")]
    [InlineData("'kind':'coefficients'", ".coefficients", "there are 0")]
    [InlineData("'kind':'coefficients','coefficients':[{'l':1,'m':2}]", ".coefficients[0].m", "cannot exceed")]
    [InlineData("'kind':'coefficients','coefficients':[{'l':1,'m':0,'re':1e13}]", ".coefficients[0].re", "out of range")]
    [InlineData("'kind':'coefficients','coefficients':[{'l':1,'m':0,'im':1e13}]", ".coefficients[0].im", "out of range")]
    [InlineData("'kind':'coefficients','coefficients':[{'l':1,'m':0},{'l':1,'m':0}]", ".coefficients[1]", "twice")]
    public void A_bad_beam(string members, string place, string words) =>
        AssertRefused($"beams[1]{place}", words, () =>
            Banded.Solve(BeamCommand.FromJson($"{{'frequencyHz':2e9,'beams':[{{}},{{{members}}}]}}".Replace('\'', '"')))
        );

    [Fact]
    public void Values_that_only_code_can_send()
    {
        (string Key, Beam Beam)[] beams =
        [
            ("thetaDeg", new() { ThetaDeg = double.NaN }),
            ("phiDeg", new() { PhiDeg = double.NaN }),
            ("azimuthDeg", new() { AzimuthDeg = double.PositiveInfinity }),
            ("rollDeg", new() { RollDeg = double.NaN }),
            ("phaseDeg", new() { PhaseDeg = double.NaN }),
            ("kind", new() { Kind = (BeamKind)9 }),
            ("taper", new() { Taper = (Taper)9 }),
        ];
        Assert.All(beams, bad =>
            Assert.Equal($"beams[0].{bad.Key}", Assert.Throws<InvalidInputException>(() => Banded.Solve(2e9, bad.Beam)).Place)
        );
        AssertRefused("compensation", "exact", () => Banded.Solve(Command(2e9, new Beam()) with { Compensation = (Compensation)9 }));
        AssertRefused("path", "transmit", () => Banded.Solve(Command(2e9, new Beam()) with { Path = (SignalPath)9 }));
    }

    [Theory]
    [InlineData(0, "not positive")]
    [InlineData(double.NaN, "not a finite")]
    [InlineData(2.4, "check the units")]
    [InlineData(2.4e15, "check the units")]
    public void An_impossible_frequency(double frequencyHz, string words)
    {
        AssertRefused("frequencyHz", words, () => LabArray.Solve(frequencyHz, new Beam()));
        AssertRefused("frequencyHz", words, () => new BeamSolver(LabArray).DefaultOrderAt(frequencyHz));
    }

    [Fact]
    public void A_frequency_outside_the_band() =>
        AssertRefused("frequencyHz", "use 1.7 GHz to 2.2 GHz", () => Banded.Solve(2.3e9, new Beam()));

    [Theory]
    [InlineData(2.2e9, 1.7e9, "holdLevel", "swap")]
    [InlineData(1.7e9, 1.9e9, "holdLevel", "does not include")]
    [InlineData(1e9, 2.2e9, "holdLevel.minHz", "outside the array's band")]
    [InlineData(2e9, 3e9, "holdLevel.maxHz", "outside the array's band")]
    public void A_bad_held_range(double minHz, double maxHz, string place, string words) =>
        AssertRefused(place, words, () => Banded.Solve(Command(2e9, new Beam()) with { HoldLevel = new(minHz, maxHz) }));

    [Fact]
    public void Beams_that_are_too_few_too_many_or_sum_to_nothing()
    {
        AssertRefused("beams", "there are 0", () => Banded.Solve(2e9));
        AssertRefused("beams", "there are 65", () => Banded.Solve(2e9, [.. Enumerable.Repeat(new Beam(), 65)]));
        AssertRefused("beams", "all zero", () => Banded.Solve(2e9, Pencil(4), Pencil(4) with { PhaseDeg = 180 }));
        AssertRefused("beams", "all zero", () => Banded.Solve(2e9, MaxGain(9, 9), MaxGain(9, 369) with { PhaseDeg = 180 }));
        AssertRefused("beams", "all zero", () => Banded.Solve(2e9, new Beam { Kind = BeamKind.Coefficients, Coefficients = [new(1, 0)] }));
        AssertRefused("beams", "no enabled element", () =>
            new AntennaArray(1, 0.05) { Element = ElementPattern.CosinePower(1), Disabled = [0, 1, 2, 3, 4, 5] }.Solve(2e9, MaxGain(0, 0))
        );
    }

    [Fact]
    public void A_bad_array()
    {
        AssertRefused("subdivisions", "1 to 100", () => new AntennaArray(0, 1));
        AssertRefused("subdivisions", "1 to 100", () => new AntennaArray(101, 1));
        AssertRefused("radiusM", "not positive", () => new AntennaArray(1, -1));
        AssertRefused("band", "swap", () => new AntennaArray(1, 1) { Band = new(2, 1) });
        AssertRefused("disabled", "0 to 11", () => new AntennaArray(1, 1) { Disabled = [12] });
        AssertRefused("disabled", "every element", () => new AntennaArray(1, 1) { Disabled = [.. Enumerable.Range(0, 12)] });
        AssertRefused("mounting.pitchDeg", "finite", () => new AntennaArray(1, 1) { Mounting = new() { PitchDeg = double.NaN } });
        AssertRefused("exponent", "0 to 50", () => ElementPattern.CosinePower(-1));
        AssertRefused("channels", "1 for 92", () => new BeamSolver(LabArray, [IdealChannel(64)]));
        AssertRefused("count", "1 to 32768", () => StateTable.LossSteps(0, 1));
    }

    [Fact]
    public void A_pattern_that_cannot_be_drawn()
    {
        var ones = Enumerable.Repeat(Complex.One, 92);
        AssertRefused("weights", "3 for 92", () => new FarField(LabArray, 2e9, new Complex[3]));
        AssertRefused("weights", "finite", () => new FarField(LabArray, 2e9, Enumerable.Repeat(Complex.NaN, 92)));
        AssertRefused("weights", "all zero", () => new FarField(LabArray, 2e9, new Complex[92]).Figures());
        AssertRefused("thetaSteps", "2 to 1800", () => new FarField(LabArray, 2e9, ones).Sample(1801));
        AssertRefused("frequencyHz", "limited to 64", () => new FarField(LabArray, 200e9, ones).Figures());
    }
}
