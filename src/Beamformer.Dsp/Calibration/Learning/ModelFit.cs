using System.Numerics;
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

    // Nothing holds a step back, so a model that does not suit the array could run away from a fit that it once had.
    private const double RunawayMisfit = 2;

    private readonly Scene _scene;
    private readonly CancellationToken _cancellation;
    private readonly int[] _channelOf;
    private readonly AntennaSummary[] _summaries;
    private readonly bool _areCablesKnown;
    private double _decided;
    private ChannelFit? _best;

    /// <summary>Starts from the plain fit. With <paramref name="channelOf"/>, the cables are known.</summary>
    public ModelFit(Scene scene, JointFit plain, int[]? channelOf, CancellationToken cancellation)
    {
        _scene = scene;
        _cancellation = cancellation;
        _channelOf = channelOf ?? [.. Enumerable.Range(0, scene.Array.Count)];
        _areCablesKnown = channelOf is not null;
        _summaries = new AntennaSummary[scene.Array.Count];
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
            Round();
        }

        // Those rounds held some unknowns back, and may have had the wrong cables.
        _best = null;
        Refine(FirstRounds);
        FindSwapsUnlessKnown();
        Refine(scene.Looks.Count < LeastLooksForEchoes ? MostRounds : FirstRounds);
        for (var search = 0; search < EchoSearches && scene.Looks.Count >= LeastLooksForEchoes && FindEchoes(); search++)
        {
            Refine(FirstRounds);
        }

        Refine(MostRounds);

        // The antennas' own terms catch up with the last step, and are then judged.
        FitAntennas(Linearise());
        var last = FitAntennas(Linearise());
        Result = last.Misfit < RunawayMisfit * _best!.Misfit ? last : _best;
    }

    public ChannelFit Result { get; }

    /// <summary>The model that the summaries were made with.</summary>
    private ChannelFit ToChannels()
    {
        int[] antennaOf = [.. Enumerable.Range(0, _channelOf.Length).OrderBy(antenna => _channelOf[antenna])];
        T[] ByChannel<T>(Func<int, T> ofAntenna) => [.. antennaOf.Select(ofAntenna)];
        var elements = _scene.Elements;
        var (accuracy, misfit) = AntennaSummary.AccuracyOf(_summaries, _decided, _scene);
        return new ChannelFit(
            ByChannel(antenna => _summaries[antenna].Gain),
            ByChannel(antenna => _summaries[antenna].Sigma),
            ByChannel(antenna => _summaries[antenna].NoiseSigma),
            [.. _scene.Looks.Select((_, look) => ByChannel(antenna => _scene.Room.GainOf(look) * _summaries[antenna].Unit[look]))]
        )
        {
            Antennas = ByChannel(antenna => _scene.Model.Neighbourhood.Antennas[antenna]),
            Elements = elements with { Mixing = ByChannel(antenna => elements.Mixing[antenna]) },
            Accuracy = accuracy,
            Misfit = misfit,
            Variety = double.Hypot(misfit, Math.Sqrt(_summaries.Select(summary => summary.OwnShare).Median())),
        };
    }

    private void Refine(int mostRounds)
    {
        var rounds = 0;
        while ((Round() > SettledStep || rounds < 2) && rounds + 1 < mostRounds)
        {
            rounds++;
        }
    }

    private Linearisation Linearise()
    {
        _scene.Elements = _scene.Model.ToElements();
        return new Linearisation(_scene, _cancellation);
    }

    /// <summary>Moves what each antenna has of its own, and gives the model as it was before.</summary>
    private ChannelFit FitAntennas(Linearisation line, SharedStep? step = null)
    {
        for (var antenna = 0; antenna < _summaries.Length; antenna++)
        {
            _cancellation.ThrowIfCancellationRequested();
            var fit = new AntennaFit(_scene, line, antenna, _channelOf[antenna]);
            _summaries[antenna] = new AntennaSummary(fit);
            fit.Update();
            step?.Add(fit, antenna);
        }

        return ToChannels();
    }

    /// <summary>Gives the length of the shared step.</summary>
    private double Round()
    {
        var line = Linearise();
        var step = new SharedStep(_scene.Room, line);
        var before = FitAntennas(line, step);
        if (_best is null || before.Misfit < _best.Misfit)
        {
            _best = before;
        }

        var length = step.Take(_cancellation);
        _decided = step.Decided;
        _scene.Room.KeepEchoesInRange();
        Array.ForEach([.. _scene.Model.Families, .. _scene.Room.Families], family => family.Update());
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
        var found = most <= 0 ? [] : new EchoSearch(_scene, [.. _summaries.Select(summary => summary.Left)]).Find(most, _cancellation);
        found.ForEach(_scene.Room.AddEcho);
        return found.Count > 0;
    }
}
