using System.CommandLine;
using Beamformer.Dsp;
using Beamformer.Dsp.Formats;
using Beamformer.Dsp.Synthesis;
using Beamformer.Host.Measuring;

namespace Beamformer.Host.Cli.Calibrate;

/// <summary>The options that say what a survey measures.</summary>
internal sealed class SurveyOptions
{
    private readonly Option<string> _frequency = MeasureCommand.FrequencyOption();
    private readonly Option<string> _distance = Verb.Text("--distance", "METRES", "From the array's centre to the probe.");
    private readonly Option<string> _budget = Verb.Text(
        "--budget",
        "READINGS",
        "The most readings, all counted. By default, enough for 50 directions at each frequency."
    );
    private readonly Option<string> _directions = Verb.Text("--directions", "N", "The most directions, as when each is set by hand.");
    private readonly Option<string> _polarization = Verb.Text(
        "--polarization",
        "POL",
        "The probe's, for polarised elements. With theta,phi it is turned by hand between the halves."
    );
    private readonly Option<string> _path = Verb.Text("--path", "PATH", "transmit (the default) or receive.");
    private readonly Option<string> _attenuation = Verb.Text(
        "--attenuation-code",
        "CODE",
        "The least attenuation state that is used. By default 0, which is full drive."
    );
    private readonly Option<bool> _byHand = new("--by-hand") { Description = "Stop before each placing even with sim://, to rehearse." };
    private readonly Option<bool> _restart = new("--restart") { Description = "Start anew, even if such a survey is unfinished." };
    private readonly Option<string> _resume = Verb.Text("--resume", "ID", "Carry on with this stored survey, with its own settings.");

    public SurveyOptions(Command command) =>
        Array.ForEach<Option>(
            [_frequency, _distance, _budget, _directions, _polarization, _path, _attenuation, _byHand, _restart, _resume],
            command.Options.Add
        );

    public SurveyRequest Request(ParseResult parsed)
    {
        var resume = parsed.GetValue(_resume);
        var (frequency, distance) = (parsed.GetValue(_frequency), parsed.GetValue(_distance));
        Require.That((resume ?? frequency) is not null, _frequency.Name, "this is missing; give it, as in --frequency 2GHz.");
        Require.That((resume ?? distance) is not null, _distance.Name, "this is missing; give it in metres, as in --distance 2.");
        return new SurveyRequest
        {
            FrequenciesHz = frequency is null ? null : MeasureCommand.Frequencies(frequency, _frequency.Name),
            DistanceM = distance is null ? null : NumberText.Parse(distance, _distance.Name),
            Budget = Whole(parsed, _budget),
            Directions = Whole(parsed, _directions),
            Polarizations = parsed.GetValue(_polarization)?.Split(',').Select(PolarizationNamed).ToArray(),
            Path = Verb.Named<SignalPath>(parsed, _path),
            AttenuationCode = Whole(parsed, _attenuation),
            ByHand = parsed.GetValue(_byHand),
            Restart = parsed.GetValue(_restart),
            Resume = resume,
        };
    }

    /// <summary>The service's refusal, in the name of the option that it is about.</summary>
    public InvalidInputException Renamed(InvalidInputException error)
    {
        var place = error.Place.Split('[')[0] switch
        {
            "survey.frequenciesHz" => _frequency.Name,
            "survey.distanceM" => _distance.Name,
            "survey.budget" => _budget.Name,
            "survey.directions" => _directions.Name,
            "survey.polarizations" => _polarization.Name,
            "survey.attenuationCode" => _attenuation.Name,
            "survey.byHand" => _byHand.Name,
            "survey.resume" => _resume.Name,
            "survey.positioner" => "positioner",
            _ => error.Place,
        };
        return new InvalidInputException(place, error.Problem);
    }

    private static int? Whole(ParseResult parsed, Option<string> option) =>
        parsed.GetValue(option) is { } text ? NumberText.ParseWhole(text, option.Name) : null;

    private Polarization PolarizationNamed(string name) =>
        (Polarization)JsonFormat.ParseName(typeof(Polarization), name, _polarization.Name);
}
