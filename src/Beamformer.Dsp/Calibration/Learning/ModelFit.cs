using System.Numerics;
using Beamformer.Dsp.Elements.Learnt;
using Beamformer.Dsp.Synthesis;
using Beamformer.Dsp.Vectors;
using MathNet.Numerics.Statistics;

namespace Beamformer.Dsp.Calibration.Learning;

/// <summary>
/// Learns the antennas, their cables and the room from the shares at one frequency. Each round takes a step in what all antennas share,
/// fits what each has of its own, and learns how large each kind of unknown is on this array.
/// </summary>
internal sealed class ModelFit
{
    private const int FirstRounds = 4;
    private const int MostRounds = 8;
    private const int LeastLooksForEchoes = 10;
    private const int MostEchoes = 10;
    private const int EchoesAtOnce = 5;
    private const int EchoSearches = 4;

    // A step of less than this many standard deviations squared, in all the unknowns together, changes nothing that matters.
    private const double SettledStep = 3;

    private readonly Scene _scene;
    private readonly CancellationToken _cancellation;
    private readonly int[] _channelOf;
    private readonly Summary[] _summaries;
    private readonly bool _areCablesKnown;
    private double _decided;

    /// <summary>Starts from the plain fit. With <paramref name="channelOf"/>, the cables are known.</summary>
    public ModelFit(Scene scene, JointFit plain, int[]? channelOf, CancellationToken cancellation)
    {
        _scene = scene;
        _cancellation = cancellation;
        _channelOf = channelOf ?? [.. Enumerable.Range(0, scene.Array.Count)];
        _areCablesKnown = channelOf is not null;
        _summaries = new Summary[scene.Array.Count];
        var typical = plain.Gains.Select(Complex.Abs).Where(gain => gain > 0).Median();
        foreach (var (unknown, gain) in scene.Room.LogGains.Zip(plain.PositionGains))
        {
            unknown.Value = Complex.Log(gain * typical * scene.Model.Peak);
        }

        StartGains(Enumerable.Range(0, scene.Array.Count), SharedUnits());
        for (var round = 0; round < FirstRounds; round++)
        {
            FindSwapsUnlessKnown();
            scene.Model.FavourCoupling();
            Round(movesShared: true);
        }

        Refine(FirstRounds);
        FindSwapsUnlessKnown();
        Refine(scene.Looks.Count < LeastLooksForEchoes ? MostRounds : FirstRounds);
        for (var search = 0; search < EchoSearches && scene.Looks.Count >= LeastLooksForEchoes && FindEchoes(); search++)
        {
            Refine(FirstRounds);
        }

        Refine(MostRounds);
        Round(movesShared: false);
    }

    public ChannelFit ToChannels()
    {
        T[] ByChannel<T>(Func<int, T> ofAntenna) =>
            [.. Enumerable.Range(0, _channelOf.Length).OrderBy(antenna => _channelOf[antenna]).Select(ofAntenna)];
        var elements = _scene.Model.ToElements();
        return new ChannelFit(
            ByChannel(antenna => _scene.Model.Own[antenna].Gain),
            ByChannel(antenna => _summaries[antenna].Sigma),
            ByChannel(antenna => _summaries[antenna].NoiseSigma),
            [.. _scene.Looks.Select((_, look) => ByChannel(antenna => _scene.Room.GainOf(look) * _summaries[antenna].Unit[look]))]
        )
        {
            Antennas = ByChannel(antenna => _scene.Model.Neighbourhood.Antennas[antenna]),
            Elements = new LearntElements(elements.Shape, elements.Ripples, ByChannel(antenna => elements.Mixing[antenna])),
            Accuracy = LeftOutAccuracy(),
        };
    }

    private void Refine(int mostRounds)
    {
        var rounds = 0;
        while ((Round(movesShared: true) > SettledStep || rounds < 2) && rounds + 1 < mostRounds)
        {
            rounds++;
        }
    }

    /// <summary>Gives the length of the shared step.</summary>
    private double Round(bool movesShared)
    {
        _scene.Elements = _scene.Model.ToElements();
        var line = new Linearisation(_scene, _cancellation);
        var step = new SharedStep(_scene.Room, line);
        for (var antenna = 0; antenna < _summaries.Length; antenna++)
        {
            _cancellation.ThrowIfCancellationRequested();
            var fit = new AntennaFit(_scene, line, antenna, _channelOf[antenna]);
            _summaries[antenna] = new Summary(fit);
            fit.Update();
            if (movesShared)
            {
                step.Add(fit, antenna);
            }
        }

        if (!movesShared)
        {
            return 0;
        }

        var length = step.Take(_cancellation);
        _decided = step.Decided;
        _scene.Room.KeepEchoesInRange();
        Array.ForEach([.. _scene.Model.Families, .. _scene.Room.Families], family => family.Update());
        if (Environment.GetEnvironmentVariable("FITLOG") is not null)
        {
            Console.Error.WriteLine(
                $"step {length:0.0} dec {_decided:0} echoes {string.Join(" ", _scene.Room.Echoes.Select(e => $"{Geometry.Direction.Along(e.Position).ThetaDeg:0},{Geometry.Direction.Along(e.Position).PhiDeg:0},{e.Position.Length:0.0},{1000 * e.Amplitudes[0][0].Value.Magnitude:0}"))} fam {string.Join(" ", _scene.Model.Families.Concat(_scene.Room.Families).Select(f => (1000 * Math.Sqrt(f.Variance)).ToString("0.#", null)))} {LeftOutAccuracy().PatternError:0.0000} {LeftOutAccuracy().FloorError:0.0000}"
            );
        }
        return length;
    }

    /// <summary>Without what each antenna has of its own, which a swap would have spoilt.</summary>
    private Complex[][] SharedUnits()
    {
        _scene.Elements = _scene.Model.ToElements(withOwn: false);
        var fields = _scene.Coupled(_scene.Fields(_scene.ProbeSights(default)));
        return [.. fields.Select((_, antenna) => _scene.Mixed(fields, antenna))];
    }

    private Complex[] SharesOf(int channel) => [.. _scene.Looks.Select((look, index) => look.Shares[channel] / _scene.Room.GainOf(index))];

    private void StartGains(IEnumerable<int> antennas, Complex[][] units)
    {
        foreach (var antenna in antennas)
        {
            var own = _scene.Model.Own[antenna];
            own.Forget();
            own.Gain = ComplexVectors.Inner(units[antenna], SharesOf(_channelOf[antenna])) / (ComplexVectors.Power(units[antenna]) + 1e-9);
        }
    }

    private void FindSwapsUnlessKnown()
    {
        if (_areCablesKnown)
        {
            return;
        }

        var units = SharedUnits();
        var shares = Enumerable.Range(0, units.Length).Select(SharesOf).ToArray();
        var silentPower = ChannelFit.DeadGain * ChannelFit.DeadGain * shares.Select(values => ComplexVectors.Power(values)).Median();
        var heard = shares.Select(
            (values, channel) =>
                ComplexVectors.Power(values) > silentPower && _scene.Looks.All(look => look.IsDriven(channel)) ? values : null
        );
        StartGains(new SwapSearch([.. heard], units, _channelOf).Run(_cancellation), units);
    }

    private bool FindEchoes()
    {
        var most = Math.Min(EchoesAtOnce, MostEchoes - _scene.Room.Echoes.Count);
        var found = most == 0 ? [] : new EchoSearch(_scene, [.. _summaries.Select(summary => summary.Left)]).Find(most, _cancellation);
        found.ForEach(_scene.Room.AddEcho);
        return found.Count > 0;
    }

    /// <summary>Fits error² = pattern²·share² + floor² to the errors on the looks that were left out, one at a time.</summary>
    private Accuracy LeftOutAccuracy()
    {
        var typical = _summaries.Select(summary => summary.Gain).Median();
        var live = _summaries.Where(summary => summary.Gain > ChannelFit.DeadGain * typical).ToArray();
        var errors = live.SelectMany(summary => summary.LeftOut).ToArray();

        // The shared unknowns did see those looks, and so flatter them by the freedom that they took.
        var freedom = live.Sum(summary => summary.Freedom);
        var inflation = freedom / Math.Max(freedom - _decided, 0.25 * freedom);
        var (meanUnit, meanError) = (errors.Average(error => error.UnitPower), Math.Max(0, errors.Average(error => error.ErrorPower)));
        var slope =
            errors.Sum(error => (error.UnitPower - meanUnit) * error.ErrorPower)
            / (errors.Sum(error => Math.Pow(error.UnitPower - meanUnit, 2)) + 1e-12);
        slope = Math.Clamp(slope, 0, meanError / meanUnit);
        return new Accuracy(
            _scene.Looks.Select(look => look.Axes.Z).Distinct().Count(),
            Math.Sqrt(inflation * slope),
            Math.Sqrt(inflation * Math.Max(0, meanError - (slope * meanUnit))),
            _scene.Room.PointingErrorDeg
        );
    }

    /// <summary>What is kept of an antenna's fit, which is itself too large to keep for every one.</summary>
    private sealed class Summary(AntennaFit fit)
    {
        public double Gain { get; } = fit.Gain.Magnitude;

        public double Sigma { get; } = fit.Sigma;

        public double NoiseSigma { get; } = fit.NoiseSigma;

        public int Freedom { get; } = fit.Freedom;

        public Complex[] Unit { get; } = fit.Unit;

        public (double UnitPower, double ErrorPower)[] LeftOut { get; } = [.. fit.LeftOut()];

        public (Complex Pull, double Weight)[] Left { get; } =
        [
            .. fit.Whitened.Select(
                (value, look) =>
                    (fit.Weight * Complex.Conjugate(fit.Gain) * value, fit.Weight * fit.Gain.Power() * fit.Whitening[look, look].Real)
            ),
        ];
    }
}
