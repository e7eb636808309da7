using System.Numerics;
using Beamformer.Dsp.Elements;
using Beamformer.Dsp.Elements.Learnt;
using Beamformer.Dsp.Vectors;

namespace Beamformer.Dsp.Calibration.Learning;

/// <summary>What one antenna has of its own.</summary>
internal sealed class OwnTerms(int rippleTerms, int neighbours, int driftTerms)
{
    public Complex Gain { get; set; }

    public Complex[] Ripples { get; } = new Complex[rippleTerms];

    /// <summary>By neighbour, beyond the law. The first is itself, and stays 0.</summary>
    public Complex[] Coupling { get; } = new Complex[neighbours];

    public Complex[] Drift { get; } = new Complex[driftTerms];

    public void Forget()
    {
        Array.Clear(Ripples);
        Array.Clear(Coupling);
        Array.Clear(Drift);
    }
}

/// <summary>The unknowns of the antennas: what they share, what each has of its own, and how large each kind is expected to be.</summary>
internal sealed class AntennaModel
{
    private const int LooksPerDriftRate = 6;
    private const int MostShapeTerms = 56;
    private const int MostDriftRates = 10;

    // Of the coupling law: how far a pair may stray from it, until the readings say.
    private const double CouplingScatter = 0.3;
    private const double HeldPattern = 0.002;

    private readonly Spread[] _patternFamilies;

    public AntennaModel(AntennaArray array, ArrayResponse response, Neighbourhood neighbourhood, int looks)
    {
        Neighbourhood = neighbourhood;
        Peak = response.ElementPeak();
        LawValues = neighbourhood.LawsAt(response, Peak);

        var rippleTerms = LearntElements.RippleTerms(array);
        var driftRates = Math.Min(MostDriftRates, looks / LooksPerDriftRate);
        Own = [.. neighbourhood.Antennas.Select(antennas => new OwnTerms(rippleTerms, antennas.Length, 2 * driftRates))];

        // A model element or a patch is a guess, and an imported pattern is nearly right.
        var isGuess = array.Imported is null;
        var (coarse, fine, lopsided) = (new Spread(isGuess ? 0.2 : 0.05), new Spread(0.05), new Spread(0.01));

        // Waves that creep round the array turn the pattern's phase by about 2βa.
        var shapeTerms = (int)Math.Clamp((2.5 * array.BetaA(response.FrequencyHz)) + 8, LearntElements.ShapeTerms, MostShapeTerms);
        ShapeMeans = MeansOverTheFront(shapeTerms);
        var shapeUnit = array.IsPolarised ? 1 : Peak;
        Shape =
        [
            .. Enumerable.Range(1, shapeTerms - 1).Select(n => new Unknown(true, shapeUnit / (1 + (n * n / 6.0)), n < 4 ? coarse : fine)),
        ];
        SharedRipples = [.. Enumerable.Range(0, rippleTerms).Select(term => new Unknown(true, 1.0 / RippleDegree(term), lopsided))];

        var (power, overlap, bumps) = (new Spread(0.05), new Spread(0.1), new Spread(0.01));
        Laws =
        [
            .. Enumerable
                .Range(0, Neighbourhood.Laws)
                .Select(law => new Unknown(
                    true,
                    1,
                    law < 3 ? power
                        : law < Neighbourhood.SmoothLaws ? overlap
                        : bumps
                )),
        ];

        RippleSpreads =
        [
            .. Enumerable
                .Range(0, RippleBasis.MaxDegree * rippleTerms / RippleBasis.Count)
                .Select(index => new Spread(0.015 / (1 + (index % RippleBasis.MaxDegree)))),
        ];
        CouplingSpreads = [.. Enumerable.Range(0, Neighbourhood.Shells).Select(shell => new Spread(0.015 * Math.Pow(0.6, shell)))];
        DriftSpreads = [.. Enumerable.Range(0, driftRates).Select(rate => new Spread(0.01 / (1 + rate)))];
        _patternFamilies = isGuess ? [] : [coarse, fine, lopsided];
        Families =
        [
            coarse,
            fine,
            lopsided,
            power,
            overlap,
            bumps,
            .. RippleSpreads,
            .. CouplingSpreads,
            .. DriftSpreads,
            RelativeRest,
            AbsoluteRest,
        ];
    }

    public Neighbourhood Neighbourhood { get; }

    /// <summary>A configured element's strongest field, which is the unit of the fit.</summary>
    public double Peak { get; }

    /// <inheritdoc cref="Neighbourhood.LawsAt"/>
    public Complex[][][] LawValues { get; }

    /// <summary>The coefficients of cos nψ from n = 1, each less its mean.</summary>
    public Unknown[] Shape { get; }

    /// <summary>Over the front of a pattern. Without them, a reshaping could scale the whole pattern, which the gains do already.</summary>
    public double[] ShapeMeans { get; }

    public Unknown[] SharedRipples { get; }

    public Unknown[] Laws { get; }

    public OwnTerms[] Own { get; }

    public Spread[] CouplingSpreads { get; }

    public Spread[] DriftSpreads { get; }

    /// <summary>What nothing explains, in proportion to the share.</summary>
    public Spread RelativeRest { get; } = new(0.02);

    /// <summary>What nothing explains, whichever way the element faces.</summary>
    public Spread AbsoluteRest { get; } = new(0.03);

    public Spread[] Families { get; }

    private Spread[] RippleSpreads { get; }

    /// <summary>
    /// A sine and a cosine at each rate, the slowest taking far longer than the survey. Time runs from 0 to 1, where they are 0, so that a
    /// gain is the one at the last placing.
    /// </summary>
    public static double DriftBasis(int term, double time)
    {
        var (sine, cosine) = double.SinCosPi(0.75 * (1 + (term / 2)) * (1 - time));
        return int.IsEvenInteger(term) ? sine : cosine - 1;
    }

    public Spread RippleSpread(int term) => RippleSpreads[(RippleBasis.MaxDegree * (term / RippleBasis.Count)) + RippleDegree(term) - 1];

    /// <summary>
    /// Strong coupling can pass for another pattern, and the fit would then never find it. So at first an imported pattern is trusted,
    /// and each pair of antennas may stray from the coupling law in proportion to it.
    /// </summary>
    public void FavourCoupling()
    {
        Array.ForEach(_patternFamilies, family => family.Restart(HeldPattern));
        var pairs = ToElements(withOwn: false)
            .Mixing.SelectMany((row, antenna) => row.Select((value, slot) => (antenna, slot, value)).Skip(1));
        foreach (var shell in pairs.GroupBy(pair => Neighbourhood.ShellOf(pair.antenna, pair.slot), pair => pair.value.Power()))
        {
            var family = CouplingSpreads[shell.Key];
            family.Restart(Math.Max(Math.Sqrt(family.Variance), CouplingScatter * Math.Sqrt(shell.Average())));
        }
    }

    /// <summary>By antenna, and not yet by channel. Without <paramref name="withOwn"/>, only what all share.</summary>
    public LearntElements ToElements(bool withOwn = true)
    {
        Complex[] Values(Unknown[] unknowns) => Array.ConvertAll(unknowns, unknown => unknown.Value);
        var laws = Values(Laws);
        var ripples = Own.Select(_ => Values(SharedRipples)).ToArray();
        var mixing = LawValues.Select(neighbours => Array.ConvertAll(neighbours, values => values.Apply(laws))).ToArray();
        foreach (var (antenna, own) in Own.Index())
        {
            mixing[antenna][0] = 1;
            ComplexVectors.AddScaled(ripples[antenna], withOwn ? 1 : 0, own.Ripples);
            ComplexVectors.AddScaled(mixing[antenna], withOwn ? 1 : 0, own.Coupling);
        }

        var constant = -Values(Shape).Zip(ShapeMeans, (value, mean) => value * mean).Aggregate(Complex.Add);
        return new LearntElements([constant, .. Values(Shape)], ripples, mixing);
    }

    private static double[] MeansOverTheFront(int shapeTerms)
    {
        var anglesRad = Enumerable.Range(0, 180).Select(degrees => double.DegreesToRadians(degrees + 0.5)).ToArray();
        static double Weight(double angleRad) => Math.Sin(angleRad) * Math.Pow(1 + Math.Cos(angleRad), 4);
        return
        [
            .. Enumerable
                .Range(1, shapeTerms - 1)
                .Select(n => anglesRad.Sum(angleRad => Weight(angleRad) * Math.Cos(n * angleRad)) / anglesRad.Sum(Weight)),
        ];
    }

    private static int RippleDegree(int term) => RippleBasis.DegreeOf(term % RippleBasis.Count);
}
