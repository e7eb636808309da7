using Beamformer.Dsp.Formats;

namespace Beamformer.Dsp.Tests.Formats;

public class JsonInputTests
{
    [Fact]
    public void A_command_with_comments_reads_and_survives_the_round_trip()
    {
        var command = BeamCommand.FromJson(
            """
            { "$schema": "x", "frequencyHz": 2e9, // S band
              "beams": [
                { "thetaDeg": 60, "order": 5.0, "taper": "Chebyshev", "sidelobeDb": -25 },
                { "kind": "coefficients", "coefficients": [{ "l": 1, "m": -1, "im": 2 }] },
              ],
              "compensation": "none", "holdLevel": { "minHz": 1.7e9, "maxHz": 2.2e9 }, "path": "receive" }
            """
        );
        Assert.All([command, BeamCommand.FromJson(command.ToJson())], read =>
        {
            Assert.Equal(
                (2e9, Compensation.None, new FrequencyBand(1.7e9, 2.2e9), SignalPath.Receive),
                (read.FrequencyHz, read.Compensation, read.HoldLevel, read.Path)
            );
            Assert.Equal(
                new Beam
                {
                    ThetaDeg = 60,
                    Order = 5,
                    Taper = Taper.Chebyshev,
                    SidelobeDb = -25,
                },
                read.Beams[0]
            );
            Assert.Equal([new ModeCoefficient(1, -1, 0, 2)], read.Beams[1].Coefficients!);
        });
    }

    [Theory]
    [InlineData(" ", "command: it is empty")]
    [InlineData("// nothing", "not valid JSON")]
    [InlineData("[]", "command: found a list; use an object")]
    [InlineData("null", "found null; use an object")]
    [InlineData("{}\n{}", "command, line 2, column 1: this is not valid JSON")]
    [InlineData("{\n'frequencyHz': 2GHz}", "line 2, column 17: this is not valid JSON")]
    [InlineData("{'beams':[]}", "'frequencyHz' is missing")]
    [InlineData("{'frequencyHz':'2GHz'}", "frequencyHz: found '2GHz'; use a number")]
    [InlineData("{'frequencyHz':1e999}", "use a finite number")]
    [InlineData("{'frequencyHz':1,'frequencyHz':2}", "appears twice")]
    [InlineData("{'FrequencyHz':1}", "did you mean 'frequencyHz'?")]
    [InlineData("{'beams':null}", "beams: found null; use a list")]
    [InlineData("{'beams':[null]}", "beams[0]: found null; use an object")]
    [InlineData("{'beams':[{},\n{\n'theta':1}]}", "command, line 3: beams[1].theta: unknown key; did you mean 'thetaDeg'?")]
    [InlineData("{'beams':[{'zzz':1}]}", "use one of: kind, thetaDeg")]
    [InlineData("{'beams':[{'kind':'pencli'}]}", "did you mean 'pencil'?")]
    [InlineData("{'beams':[{'kind':1}]}", "beams[0].kind: found 1")]
    [InlineData("{'beams':[{'kind':'\\ud800'}]}", "half of a character")]
    [InlineData("{'beams':[{'order':2.5}]}", "use a whole number")]
    [InlineData("{'beams':[{'order':1e10}]}", "out of range")]
    [InlineData("{'beams':[{'phiDeg':null}]}", "found null; use a number")]
    [InlineData("{'beams':[{'coefficients':[{'l':1}]}]}", "coefficients[0]: 'm' is missing")]
    [InlineData("{'holdLevel':{'minHz':1}}", "holdLevel: 'maxHz' is missing")]
    public void Says_where_and_how_to_mend(string json, string words) =>
        Assert.Contains(
            words.Replace('\'', '"'),
            Assert.Throws<InvalidInputException>(() => BeamCommand.FromJson(json.Replace('\'', '"'))).Message,
            StringComparison.Ordinal
        );

    [Fact]
    public void A_later_refusal_is_traced_to_its_line()
    {
        var input = new JsonInput("{ \"frequencyHz\": 2e9, /* é */\n\"beams\": [{},\n{ \"order\": 300 }] }", "beam.json");
        AssertRefused("beam.json, line 3: beams[1].order", "0 to 200", () =>
            input.Locating(() => LabArray.Solve(input.Read<BeamCommand>()))
        );
    }
}
