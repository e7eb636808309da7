using System.Globalization;

namespace Beamformer.Host.Tests;

public sealed class RotctldTests : SocketTest
{
    [Fact]
    public async Task Each_reply_is_Hamlibs_and_comes_in_one_write()
    {
        (string Sent, string Reply)[] cases =
        [
            (
                "\\dump_state",
                "1\n1\nmin_az=-180.000000\nmax_az=450.000000\nmin_el=-90.000000\nmax_el=180.000000\nsouth_zero=0\nrot_type=AzEl\ndone\n"
            ),
            ("p", "0.00\n0.00\n"),
            ("P 10.5 20.25", "RPRT 0\n"),
            ("Z\n\\nope\n\n# hi\np\r", "10.50\n20.25\n"),
            ("\\set_pos 1 2", "RPRT 0\n"),
            ("P10 20", "RPRT 0\n"),
            ("P 500 0", "RPRT -1\n"),
            ("P 0 -91", "RPRT -1\n"),
            ("P abc 0", "RPRT -1\n"),
            ("P nan 0", "RPRT -1\n"),
            ("P 10", "RPRT -1\n"),
            ($"P 1 2{new string(' ', 2000)}", "RPRT -1\n"),
            ("S", "RPRT 0\n"),
            ("R 1", "RPRT 0\n"),
            ("M 8 50", "RPRT 0\n"),
            ("+p", "get_pos:\nAzimuth: 9.00\nElevation: 20.00\nRPRT 0\n"),
            ("+P 90 45", "set_pos: 90 45\nRPRT 0\n"),
            ("K", "RPRT 0\n"),
            (";\\get_pos", "get_pos:;Azimuth: 0.00;Elevation: 90.00;RPRT 0\n"),
            ("_", "Beamformer: Test, east\n"),
            ("+_", "get_info:\nInfo: Beamformer: Test, east\nRPRT 0\n"),
            ("set_pos 25 52", "RPRT 0\n"),
            ("p", "25.00\n52.00\n"),
            ("q", ""),
        ];
        foreach (var (sent, reply) in cases)
        {
            Rotctld.Send($"{sent}\n");
            Assert.Equal((sent, reply), (sent, await Rotctld.Receive(1000)));
        }

        await SeeChipsSafe();
    }

    [Theory]
    [InlineData("M 2 -1", "0.00\n21.00\n")]
    [InlineData("M down 50", "0.00\n19.00\n")]
    [InlineData("\\move CCW 50", "359.00\n20.00\n")]
    [InlineData("M 64 1", "1.00\n21.00\n")]
    [InlineData("M DOWN_LEFT 100", "359.00\n19.00\n")]
    public async Task A_move_is_one_degree_in_any_of_Hamlibs_directions_and_keys_nothing(string move, string position)
    {
        Assert.Equal(("RPRT 0", "RPRT 0"), (await Rotctld.Ask("P 0 20"), await Rotctld.Ask(move)));
        foreach (var mistake in new[] { "M", "M 8", "M 3 50", "M NORTH 50", "M 8 fast" })
        {
            Assert.Equal("RPRT -1", await Rotctld.Ask(mistake));
        }

        Rotctld.Send("p\n");
        Assert.Equal(position, await Rotctld.Read(position.Length));
        await SeeChipsSafe();
    }

    [Fact]
    public async Task Decimal_commas_are_read_and_points_are_written_in_any_culture()
    {
        var commas = (CultureInfo)CultureInfo.InvariantCulture.Clone();
        (commas.NumberFormat.NumberDecimalSeparator, commas.NumberFormat.NumberGroupSeparator) = (",", ".");
        CultureInfo.CurrentCulture = commas;
        var conversation = new Rotctld.RotctldConversation(Running.Get<Rotctld.Rotator>());
        var caller = Running.Get<Control.SafeCounter>().Stamp("test");
        Assert.Equal(
            "RPRT 0\n"u8.ToArray(),
            await conversation.AnswerAsync(new([.. "P 216,50 10,25"u8], false), caller, TestContext.Current.CancellationToken)
        );
        Assert.Equal(
            "216.50\n10.25\n"u8.ToArray(),
            await conversation.AnswerAsync(new([.. "p"u8], false), caller, TestContext.Current.CancellationToken)
        );
    }

    [Fact]
    public async Task A_position_turns_only_the_first_beam_and_a_flipped_one_is_the_same_place()
    {
        static string Command(string direction) =>
            $$"""
                { "frequencyHz": 1.8e9, "nulls": [{ "thetaDeg": 100 }], "beams": [{ {{direction}}, "order": 3 }, { "thetaDeg": 150, "gainDb": -6 }] }
                """;
        await Api.Ok("PUT", "beam", Command("\"thetaDeg\": 60, \"phiDeg\": 90"));
        Rotctld.Send("p\nP 200 150\np\n");
        Assert.Equal("90.00\n30.00\nRPRT 0\n200.00\n150.00\n", await Rotctld.Read(33));
        await SeeChipsHold(Command("\"azimuthDeg\": 20, \"elevationDeg\": 30"));
        Assert.Equal("60,160", await Scpi.Ask("BEAM:DIR?"));
        Assert.Equal("rotctld 127.0.0.1", (string?)(await Api.Get("status"))["commandedBy"]);

        await Api.Ok("POST", "safe");
        Rotctld.Send("P 400 -5\np\n");
        Assert.Equal("RPRT 0\n400.00\n-5.00\n", await Rotctld.Read(20));
        await SeeChipsSafe();
        await Scpi.Do("OUTP ON");
        Rotctld.Send("p\n");
        Assert.Equal("20.00\n30.00\n", await Rotctld.Read(12));
        await Api.Steer(90, 0);
        Assert.Equal("180.00", await Rotctld.Ask("p"));
    }
}
