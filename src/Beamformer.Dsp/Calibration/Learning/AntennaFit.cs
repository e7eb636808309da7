using System.Numerics;
using Beamformer.Dsp.Vectors;

namespace Beamformer.Dsp.Calibration.Learning;

/// <summary>
/// One antenna's shares as a Gaussian process over the looks. Its own ripple, coupling and drift are linear in them, so they are
/// integrated out exactly, and what is left is the evidence for all that the antennas share.
/// </summary>
internal sealed class AntennaFit
{
    // Gains are about 1 and are centred afresh at each step, so this holds nothing back.
    private const double GainVariance = 1;

    // Keeps the covariance invertible when the readings have no noise.
    private const double LeastVariance = 1e-7;
    private const double AbsentVariance = 1e6;

    // An antenna that fits far worse than the others, as a swapped one does, counts for less: Student's t, with this many degrees.
    private const double Tolerance = 4;

    private readonly Scene _scene;
    private readonly OwnTerms _own;
    private readonly List<Term> _terms = [];
    private readonly double[] _noise;
    private readonly double _gainInformation;

    // A ripple also reaches the neighbours, who all move theirs at once. With strong coupling, whole steps would swing ever wider.
    private readonly double _rippleStep;

    /// <param name="scene">The model.</param>
    /// <param name="line">Its present fields.</param>
    /// <param name="antenna">Which one.</param>
    /// <param name="channel">The channel whose cable it has.</param>
    public AntennaFit(Scene scene, Linearisation line, int antenna, int channel)
    {
        _scene = scene;
        _own = scene.Model.Own[antenna];
        Gain = _own.Gain;
        _rippleStep = 1 / ((2 * ComplexVectors.Power(scene.Elements.Mixing[antenna])) - 1);
        Unit = scene.Mixed(line.Fields, antenna);
        SharedUnit = (Complex[])Unit.Clone();
        AddTerms(line, antenna);

        var (model, looks) = (scene.Model, scene.Looks);
        _noise =
        [
            .. looks.Select((look, index) => look.IsDriven(channel) ? look.Variance / scene.Room.GainOf(index).Power() : AbsentVariance),
        ];
        Residual =
        [
            .. looks.Select(
                (look, index) => look.IsDriven(channel) ? (look.Shares[channel] / scene.Room.GainOf(index)) - (Gain * SharedUnit[index]) : 0
            ),
        ];

        var rest = Unit.Select(unit => Gain.Power() * ((model.RelativeRest.Variance * unit.Power()) + model.AbsoluteRest.Variance));
        Whitening = new Whitening(
            [.. _noise.Zip(rest, (noise, other) => noise + other + LeastVariance)],
            _terms.Select(term => (term.Slope, term.Family.Variance))
        );
        _gainInformation = Whitening.Absorb(SharedUnit, GainVariance);
        Whitened = Whitening.Apply(Residual);
        Freedom = Math.Max(0, looks.Count(look => look.IsDriven(channel)) - 1);
        Weight = Math.Min(
            1,
            (Tolerance + Freedom + (2 * Math.Sqrt(Freedom))) / (Tolerance + ComplexVectors.Inner(Residual, Whitened).Real)
        );
    }

    public Complex Gain { get; }

    /// <summary>What a channel with a gain of 1 would give at each look.</summary>
    public Complex[] Unit { get; }

    /// <summary>
    /// The same without its own terms. Were those in a slope, they would lie along the residual, and draw the shared unknowns on for ever.
    /// </summary>
    public Complex[] SharedUnit { get; }

    /// <summary>What the shared unknowns and the gain leave of the shares.</summary>
    public Complex[] Residual { get; }

    public Whitening Whitening { get; }

    public Complex[] Whitened { get; }

    public int Freedom { get; }

    public double Weight { get; }

    /// <summary>The gain's standard deviation, which is greater for an antenna that fits worse than the others.</summary>
    public double Sigma => 1 / Math.Sqrt(Math.Max(0, Weight * _gainInformation));

    /// <summary>The same, were noise the only error.</summary>
    public double NoiseSigma => 1 / Math.Sqrt(Unit.Zip(_noise, (unit, noise) => noise < AbsentVariance ? unit.Power() / noise : 0).Sum());

    /// <summary>For each look: the power of the error with which the other looks predict it, less its noise, for a gain of 1.</summary>
    public IEnumerable<(double UnitPower, double ErrorPower)> LeftOut() =>
        Enumerable
            .Range(0, Unit.Length)
            .Where(look => _noise[look] < AbsentVariance)
            .Select(look => (Unit[look].Power(), ((Whitened[look] / Whitening[look, look].Real).Power() - _noise[look]) / Gain.Power()));

    /// <summary>Moves its own terms to their likeliest values, and tells their families how large they are.</summary>
    public void Update()
    {
        _own.Gain += GainVariance * ComplexVectors.Inner(SharedUnit, Whitened);
        foreach (var (values, index, slope, family) in _terms)
        {
            var likeliest = family.Variance * ComplexVectors.Inner(slope, Whitened);
            values[index] += (values == _own.Ripples ? _rippleStep : 1) * (likeliest - values[index]);
            family.Add(Weight * likeliest.Power(), family.Variance * Whitening.Norm(slope));
        }

        for (var look = 0; look < Unit.Length; look++)
        {
            AddRest(_scene.Model.RelativeRest, look, Gain.Power() * Unit[look].Power());
            AddRest(_scene.Model.AbsoluteRest, look, Gain.Power());
        }
    }

    private void AddRest(Spread family, int look, double slopePower) =>
        family.Add(
            Weight * family.Variance * family.Variance * slopePower * Whitened[look].Power(),
            family.Variance * slopePower * Whitening[look, look].Real
        );

    private void AddTerms(Linearisation line, int antenna)
    {
        var model = _scene.Model;
        for (var term = 0; term < _own.Ripples.Length; term++)
        {
            var slope = line.RippleSlope(antenna, term);
            ComplexVectors.AddScaled(SharedUnit, -_own.Ripples[term], slope);
            Add(_own.Ripples, term, slope, model.RippleSpread(term));
        }

        foreach (var (slot, other) in model.Neighbourhood.Antennas[antenna].Index().Skip(1))
        {
            ComplexVectors.AddScaled(SharedUnit, -_own.Coupling[slot], line.Fields[other]);
            Add(_own.Coupling, slot, line.Fields[other], model.CouplingSpreads[model.Neighbourhood.ShellOf(antenna, slot)]);
        }

        for (var term = 0; term < _own.Drift.Length; term++)
        {
            Add(
                _own.Drift,
                term,
                [.. SharedUnit.Select((unit, look) => unit * AntennaModel.DriftBasis(term, look / (Unit.Length - 1.0)))],
                model.DriftSpreads[term / 2]
            );
        }

        void Add(Complex[] values, int index, Complex[] slope, Spread family) =>
            _terms.Add(new Term(values, index, ComplexVectors.Scaled(Gain, slope), family));
    }

    /// <summary>One of the antenna's own unknowns: where it is kept, and how it moves the shares.</summary>
    private sealed record Term(Complex[] Values, int Index, Complex[] Slope, Spread Family);
}
