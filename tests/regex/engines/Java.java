import java.nio.charset.StandardCharsets;
import java.util.HexFormat;
import java.util.Scanner;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Java in the protocol of engines.py, with positions in UTF-16 units. */
class Java {
    static String text(String field) {
        return new String(HexFormat.of().parseHex(field.substring(1)), StandardCharsets.UTF_8);
    }

    public static void main(String[] arguments) {
        for (Scanner input = new Scanner(System.in); input.hasNextLine();) {
            String[] fields = input.nextLine().split(" ");
            StringBuilder line = new StringBuilder();
            try {
                Pattern pattern = Pattern.compile(text(fields[0]));
                for (int i = 1; i < fields.length; i++) {
                    line.append(pattern.matcher(text(fields[i])).matches() ? " 1" : " 0");
                    Matcher first = pattern.matcher(text(fields[i]));
                    if (first.find())
                        line.append(":" + first.start() + ":" + first.end());
                }
                System.out.println(line);
            } catch (RuntimeException problem) {
                System.out.println("error");
            }
        }
    }
}
